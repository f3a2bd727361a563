#include "allocate.h"

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <malloc.h>
#else
#include <sys/mman.h>
#endif

static void *allocate_aligned(size_t bytes, size_t alignment) {
#ifdef _WIN32
    return _aligned_malloc(bytes, alignment);
#else
    void *memory = NULL;
    return posix_memalign(&memory, alignment, bytes) == 0 ? memory : NULL;
#endif
}

static bool overflows(Index count, size_t size) {
    return count < 0 || (uint64_t)count > PTRDIFF_MAX / 2 / size;
}

void *mg_allocate(Index count, size_t size) {
    if (overflows(count, size)) return NULL;
    const size_t bytes = count > 0 ? (size_t)count * size : 1;
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) /* which must know the true end */
    /* Page faults dominate a cold run, and misses of the address cache a run in global order. */
    if (bytes > HUGE_PAGE / 2) {
        const size_t whole = (size_t)round_up((Index)bytes, HUGE_PAGE);
        void *memory = allocate_aligned(whole, HUGE_PAGE);
        if (memory) madvise(memory, whole, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return allocate_aligned(bytes, CACHE_LINE);
}

void *mg_allocate_zeros(Index count, size_t size) {
    void *memory = mg_allocate(count, size);
    if (memory) memset(memory, 0, (size_t)count * size);
    return memory;
}

void mg_release(void *memory) {
#ifdef _WIN32
    _aligned_free(memory);
#else
    free(memory);
#endif
}

void *mg_grow(void *array, Index *capacity, Index kept, Index needed, size_t size) {
    const Index room = kept > 0 ? larger(needed, 2 * *capacity) : needed + needed / 8;
    void *grown = mg_allocate(room, size);
    if (!grown) return array;
    if (kept > 0) memcpy(grown, array, (size_t)kept * size);
    mg_release(array);
    *capacity = room;
    return grown;
}
