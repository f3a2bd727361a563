// Shares the ownership of an ArrayBuffer's memory, which N-API cannot do and V8 can.
#pragma once

#include <node_api.h>

#include <memory>

namespace multigabor {

// False where there is no V8, or one with a standard library that we do not know.
bool canShareOwnership();

// The memory outlives its buffer, and any transfer of it, for as long as the result does.
std::shared_ptr<void> shareOwnership(napi_value arrayBuffer);

} // namespace multigabor
