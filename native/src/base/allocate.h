/* All memory of the core comes from here: checked for overflow, and aligned for any vector. */
#ifndef MG_ALLOCATE_H
#define MG_ALLOCATE_H

#include "base.h"

/* Where the system has huge pages, an array of over half this size gets whole ones. */
enum { HUGE_PAGE = 2 << 20 };

/* NULL on failure. */
void *mg_allocate(Index count, size_t size);
void *mg_allocate_zeros(Index count, size_t size);
void mg_release(void *memory);

/* Each evaluates to a status. */
#define ALLOCATE(array, count)                                                                     \
    (((array) = mg_allocate(count, sizeof *(array))) ? DGTREALMP_OK : DGTREALMP_ERROR_MEMORY)
#define ALLOCATE_ZEROS(array, count)                                                               \
    (((array) = mg_allocate_zeros(count, sizeof *(array))) ? DGTREALMP_OK : DGTREALMP_ERROR_MEMORY)

/* Makes room for `needed` items in a growing array, keeping the first `kept`. Evaluates to a
 * status; on failure the array is as it was. */
#define RESERVE(array, capacity, kept, needed)                                                     \
    ((needed) <= (capacity)                                                                        \
         ? DGTREALMP_OK                                                                            \
         : ((array) = mg_grow(array, &(capacity), kept, needed, sizeof *(array)),                  \
            (needed) <= (capacity) ? DGTREALMP_OK : DGTREALMP_ERROR_MEMORY))
void *mg_grow(void *array, Index *capacity, Index kept, Index needed, size_t size);

#endif
