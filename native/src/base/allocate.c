#include "allocate.h"

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <malloc.h>
#include <windows.h>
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

void *mg_map_zeros(Index count, size_t size) {
    if (overflows(count, size)) return NULL;
    const size_t bytes = (size_t)count * size;
#ifdef _WIN32
    return VirtualAlloc(NULL, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
#else
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (memory == MAP_FAILED) return NULL;
#ifdef MADV_NOHUGEPAGE
    madvise(memory, bytes, MADV_NOHUGEPAGE);
#endif
    return memory;
#endif
}

void mg_map_densely(void *memory, Index count, size_t size, Index first, Index end) {
#ifdef MADV_HUGEPAGE
    const Index item = (Index)size;
    const Index skew = (Index)((uintptr_t)memory % HUGE_PAGE);
    const Index from = larger((skew + first * item) / HUGE_PAGE * HUGE_PAGE - skew, 0);
    const Index to = smaller(round_up(skew + end * item, HUGE_PAGE) - skew, count * item);
    madvise((char *)memory + from, (size_t)(to - from), MADV_HUGEPAGE);
#else
    (void)memory, (void)count, (void)size, (void)first, (void)end;
#endif
}

void mg_unmap(void *memory, Index count, size_t size) {
    if (!memory) return;
#ifdef _WIN32
    (void)count, (void)size;
    VirtualFree(memory, 0, MEM_RELEASE);
#else
    munmap(memory, (size_t)count * size);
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
