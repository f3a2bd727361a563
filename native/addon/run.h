#pragma once

#include "commons.h"
#include "lease.h"
#include "plan.h"

namespace multigabor {

// One execution of a plan, on the pool. It deletes itself when it has settled its promise, or when
// its environment ends.
class Run : public Job {
  public:
    // Takes the arguments of executeAsync.
    static Napi::Promise start(Plan &plan, const Napi::CallbackInfo &info);
    void cancel();

  private:
    Run(Plan &plan, const Napi::CallbackInfo &info);

    Arrays lease(const Napi::Value &arrays);

    // On the pool.
    void work() noexcept override;
    void finish() noexcept override;
    static int watch(void *self, const dgtrealmp_progress *progress);

    // On the event loop.
    static void report(napi_env env, napi_value onProgress, void *self, void *);
    static void settle(napi_env env, void *self, void *);
    static void abandon(void *self);

    const std::shared_ptr<Commons> commons_;
    Plan &plan_;
    Napi::ObjectReference keepPlan_;
    std::vector<Lease> leases_;
    Arrays samples_, approximations_;
    Napi::Promise::Deferred settled_;
    int status_ = DGTREALMP_ERROR_CANCELLED;
    bool abandoned_ = false;

    // It keeps the process alive until it is released, and then calls `settle`.
    napi_threadsafe_function channel_ = nullptr;
    const bool watched_;
    Clock::time_point nextReport_;
    std::mutex mutex_;
    dgtrealmp_progress progress_{}; // the latest; an event loop that lags skips the others
};

} // namespace multigabor
