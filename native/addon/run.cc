#include "run.h"

namespace multigabor {

namespace {

constexpr std::chrono::milliseconds reportInterval(10);

// Node ends the process for an exception that leaves a callback. One that comes of an environment's
// ending, which makes every call into JavaScript fail, has nobody to go to.
template <typename Callback> void unlessEnding(Callback callback) {
    try {
        callback();
    } catch (const Napi::Error &) {
        return;
    }
}

} // namespace

Run::Run(Plan &plan, const Napi::CallbackInfo &info)
    : Job(toDouble(info[2]), static_cast<double>(plan.neededBytes_)),
      commons_(Commons::of(info.Env())), plan_(plan), keepPlan_(Napi::Persistent(plan.Value())),
      samples_(lease(info[0])), approximations_(lease(info[1])), settled_(info.Env()),
      watched_(info[3].IsFunction()) {}

Arrays Run::lease(const Napi::Value &arrays) {
    Arrays leased;
    for (const Napi::Value &each : plan_.listOf(arrays))
        leased.push_back(leases_.emplace_back(each, plan_.length_).data());
    return leased;
}

Napi::Promise Run::start(Plan &plan, const Napi::CallbackInfo &info) {
    const Napi::Env env = info.Env();
    std::unique_ptr<Run> owned(new Run(plan, info));
    const napi_status status =
        napi_create_threadsafe_function(env, owned->watched_ ? napi_value(info[3]) : nullptr,
                                        nullptr, Napi::String::New(env, "multigabor"), 1, 1,
                                        owned.get(), settle, owned.get(), report, &owned->channel_);
    if (status != napi_ok) throw Napi::Error::New(env);

    Run *run = plan.run_ = owned.release();
    // Hooks run from last to first, so this one comes before Node's own closes the channel.
    napi_add_env_cleanup_hook(env, abandon, run);
    try {
        run->commons_->pool.submit(*run);
    } catch (const std::exception &) {
        run->status_ = DGTREALMP_ERROR_MEMORY;
        run->finish();
    }
    return run->settled_.Promise();
}

void Run::cancel() { commons_->pool.cancel(*this); }

void Run::work() noexcept {
    status_ = plan_.decompose(commons_->cache, samples_, approximations_,
                              watched_ ? watch : nullptr, this);
}

void Run::finish() noexcept { napi_release_threadsafe_function(channel_, napi_tsfn_release); }

int Run::watch(void *self, const dgtrealmp_progress *progress) {
    Run &run = *static_cast<Run *>(self);
    const auto now = Clock::now();
    if (now < run.nextReport_) return 0;
    run.nextReport_ = now + reportInterval;
    const std::lock_guard lock(run.mutex_);
    run.progress_ = *progress;
    napi_call_threadsafe_function(run.channel_, nullptr, napi_tsfn_nonblocking);
    return 0;
}

void Run::report(napi_env env, napi_value onProgress, void *self, void *) {
    // The channel is being emptied, and the run is gone.
    if (env == nullptr) return;
    Run &run = *static_cast<Run *>(self);
    std::unique_lock lock(run.mutex_);
    const dgtrealmp_progress progress = run.progress_;
    lock.unlock();
    unlessEnding([&] {
        Napi::Object report = Napi::Object::New(env);
        report["iterations"] = static_cast<double>(progress.iterations);
        report["errorDb"] = progress.errdb;
        report["fraction"] = progress.fraction;
        Napi::Function(env, onProgress).Call({report});
    });
}

void Run::settle(napi_env env, void *self, void *) {
    const std::unique_ptr<Run> run(static_cast<Run *>(self));
    run->commons_->pool.await(*run);
    run->plan_.run_ = nullptr;
    if (run->abandoned_) return;
    napi_remove_env_cleanup_hook(env, abandon, self);
    unlessEnding([&] {
        run->plan_.account();
        if (run->status_ < 0) {
            run->settled_.Reject(run->plan_.errorOf(run->status_).Value());
        } else {
            run->settled_.Resolve(Napi::Env(env).Undefined());
        }
    });
}

void Run::abandon(void *self) {
    Run &run = *static_cast<Run *>(self);
    run.abandoned_ = true;
    run.cancel();
    run.commons_->pool.await(run);
}

} // namespace multigabor
