#include "lease.h"

#include "convert.h"
#include "ownership.h"

namespace multigabor {

Lease::Lease(const Napi::Value &array, int64_t length)
    : array_(Napi::Persistent(array)), data_(elements<double>(array, length)) {
    napi_value buffer = nullptr;
    napi_get_typedarray_info(array.Env(), array, nullptr, nullptr, nullptr, &buffer, nullptr);
    // A SharedArrayBuffer cannot be transferred.
    if (canShareOwnership() && Napi::Value(array.Env(), buffer).IsArrayBuffer()) {
        memory_ = shareOwnership(buffer);
    }
}

} // namespace multigabor
