#pragma once

#include "cache.h"

#include <vector>

namespace multigabor {

class Run;

// One for each channel.
using Arrays = std::vector<double *>;

// A dgtrealmp_state. lib/ sees to it that no other call comes while a run is in flight, but cancel.
class Plan : public Napi::ObjectWrap<Plan> {
  public:
    static Napi::Function define(Napi::Env env);
    explicit Plan(const Napi::CallbackInfo &info);
    ~Plan() override;

  private:
    friend class Run;

    // These two may run on any thread. They return a status, which errorOf explains.
    int ensureState(Cache *cache);
    int decompose(Cache &cache, const Arrays &samples, const Arrays &approximations,
                  dgtrealmp_monitor monitor = nullptr, void *user = nullptr);
    Napi::Error errorOf(int status) const;

    // The arrays of an argument that has one for each channel.
    std::vector<Napi::Value> listOf(const Napi::Value &arrays) const;

    // Tells V8 what the plan holds now, so that it collects forgotten plans in time.
    void account();

    void init(const Napi::CallbackInfo &info);
    void execute(const Napi::CallbackInfo &info);
    Napi::Value executeAsync(const Napi::CallbackInfo &info);
    void cancel(const Napi::CallbackInfo &info);
    void reset(const Napi::CallbackInfo &info);
    Napi::Value step(const Napi::CallbackInfo &info);
    Napi::Value summary(const Napi::CallbackInfo &info);
    Napi::Value readChannel(const Napi::CallbackInfo &info);
    void readApproximation(const Napi::CallbackInfo &info);
    void done(const Napi::CallbackInfo &info);

    Parbuf parbuf_;
    int64_t channels_, length_, paddedLength_, neededBytes_;
    State state_;
    // A plan that was never asked to init is for one run: it borrows its state from the cache.
    bool ownsState_ = false;
    int64_t accountedBytes_ = 0;
    Run *run_ = nullptr;
};

} // namespace multigabor
