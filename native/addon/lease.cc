#include "lease.h"

#include "convert.h"
#include "ownership.h"

#ifndef _WIN32
#include <sys/mman.h>
#endif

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

double *prepareOutput(double *samples, [[maybe_unused]] int64_t length) {
#ifdef MADV_HUGEPAGE
    const size_t hugePage = 2 << 20;
    void *start = samples;
    size_t bytes = length * sizeof(double);
    if (std::align(hugePage, hugePage, start, bytes) != nullptr) {
        madvise(start, bytes / hugePage * hugePage, MADV_HUGEPAGE);
    }
#endif
    return samples;
}

void mapPages([[maybe_unused]] void *start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    const size_t page = 4096;
    if (bytes >= 16 * page && std::align(page, page, start, bytes) != nullptr) {
        madvise(start, bytes / page * page, MADV_POPULATE_WRITE);
    }
#endif
}

} // namespace multigabor
