#include "pages.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <memory>

#ifndef _WIN32
#include <sys/mman.h>
#endif

namespace multigabor {

namespace {

// Less than this is copied before another thread has woken.
constexpr size_t bytesPerThread = 256 << 10;

// One call costs less than a fault for each page.
void mapPages([[maybe_unused]] void *start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    const size_t page = 4096;
    if (bytes >= 16 * page && std::align(page, page, start, bytes) != nullptr) {
        madvise(start, bytes / page * page, MADV_POPULATE_WRITE);
    }
#endif
}

struct Copying {
    const std::vector<Copy> &copies;
    std::atomic<size_t> next{0};
};

int copyNext(void *data, int) {
    Copying &copying = *static_cast<Copying *>(data);
    const size_t index = copying.next++;
    if (index >= copying.copies.size()) return 0;
    const Copy &copy = copying.copies[index];
    mapPages(copy.to, copy.bytes);
    if (copy.bytes > 0) std::memcpy(copy.to, copy.from, copy.bytes);
    return 1;
}

} // namespace

double *prepareOutput(double *samples, [[maybe_unused]] int64_t length) {
#ifdef MADV_HUGEPAGE
    const size_t hugePage = 2 << 20;
    void *start = samples;
    size_t bytes = length * sizeof(double);
    if (std::align(hugePage, hugePage, start, bytes) == nullptr) {
        mapPages(samples, bytes);
        return samples;
    }
    const size_t whole = bytes / hugePage * hugePage;
    madvise(start, whole, MADV_HUGEPAGE);
    mapPages(samples, length * sizeof(double) - bytes);
    mapPages(static_cast<char *>(start) + whole, bytes - whole);
#endif
    return samples;
}

void copyOut(const dgtrealmp_executor &executor, int64_t threads, const std::vector<Copy> &copies) {
    size_t bytes = 0;
    for (const Copy &copy : copies) bytes += copy.bytes;
    const size_t useful = std::min(1 + bytes / bytesPerThread, copies.size());
    Copying copying{copies};
    executor.run(executor.user, static_cast<int>(std::min<size_t>(useful, threads)), copyNext,
                 &copying);
}

} // namespace multigabor
