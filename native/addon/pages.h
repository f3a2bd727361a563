// Writing to arrays that JavaScript has just allocated, where page faults are most of the cost.
#pragma once

#include <dgtrealmp.h>

#include <cstddef>
#include <vector>

namespace multigabor {

// Asks for huge pages under an array that is about to be written for the first time.
double *prepareOutput(double *samples, int64_t length);

struct Copy {
    void *to;
    const void *from;
    size_t bytes;
};

// Shares the copies with threads that are idle, up to `threads` in all.
void copyOut(const dgtrealmp_executor &executor, int64_t threads, const std::vector<Copy> &copies);

} // namespace multigabor
