#pragma once

#include "cache.h"
#include "pool.h"

namespace multigabor {

// What the main thread and all worker threads share. It ends with the last of them.
struct Commons {
    Commons(int cores, double bytes) : cache(bytes), pool(cores, bytes) {}

    // The first environment to join sets the sizes.
    static void join(Napi::Env env, int cores, double bytes);
    static const std::shared_ptr<Commons> &of(Napi::Env env);

    Cache cache;
    Pool pool;
};

} // namespace multigabor
