#include "plan.h"

#include "pages.h"
#include "run.h"

namespace multigabor {

namespace {

const char *nameOf(int status) {
    switch (status) {
    case DGTREALMP_STATUS_TARGET_REACHED:
        return "targetReached";
    case DGTREALMP_STATUS_MAX_ATOMS:
        return "maxAtoms";
    case DGTREALMP_STATUS_MAX_ITERATIONS:
        return "maxIterations";
    case DGTREALMP_STATUS_BELOW_TOLERANCE:
        return "belowTolerance";
    case DGTREALMP_STATUS_SILENT:
        return "silent";
    case DGTREALMP_STATUS_CAN_CONTINUE:
        return "running";
    default:
        return "stalled";
    }
}

} // namespace

Napi::Function Plan::define(Napi::Env env) {
    return DefineClass(env, "Plan",
                       {
                           InstanceMethod<&Plan::init>("init"),
                           InstanceMethod<&Plan::execute>("execute"),
                           InstanceMethod<&Plan::executeAsync>("executeAsync"),
                           InstanceMethod<&Plan::cancel>("cancel"),
                           InstanceMethod<&Plan::reset>("reset"),
                           InstanceMethod<&Plan::step>("step"),
                           InstanceMethod<&Plan::summary>("summary"),
                           InstanceMethod<&Plan::readChannel>("readChannel"),
                           InstanceMethod<&Plan::readApproximation>("readApproximation"),
                           InstanceMethod<&Plan::done>("done"),
                       });
}

Plan::Plan(const Napi::CallbackInfo &info)
    : ObjectWrap(info), parbuf_(toParbuf(info[0])),
      channels_(toCount(info[0].As<Napi::Object>()["channels"])), length_(toCount(info[1])),
      paddedLength_(check(info.Env(), parbuf_, dgtrealmp_getparbuf_siglen(parbuf_.get(), length_))),
      neededBytes_(check(info.Env(), parbuf_, dgtrealmp_getparbuf_memory(parbuf_.get(), length_))) {
}

Plan::~Plan() {
    state_.reset();
    account();
}

int Plan::ensureState(Cache *cache) {
    if (state_) return DGTREALMP_OK;
    State cached = cache != nullptr ? cache->take(parbuf_.get(), length_) : nullptr;
    if (cached && dgtrealmp_refit(cached.get(), parbuf_.get(), length_) == DGTREALMP_OK) {
        state_ = std::move(cached);
        return DGTREALMP_OK;
    }
    dgtrealmp_state *state = nullptr;
    const int status = dgtrealmp_init(parbuf_.get(), length_, &state);
    state_.reset(state);
    return status;
}

int Plan::decompose(Cache &cache, const Arrays &samples, const Arrays &approximations,
                    dgtrealmp_monitor monitor, void *user) {
    int status = ensureState(&cache);
    if (status < 0) return status;
    dgtrealmp_set_monitor(state_.get(), monitor, user);
    for (double *approximation : approximations) prepareOutput(approximation, length_);
    status = dgtrealmp_execute_channels(state_.get(), samples.data(), approximations.data());
    dgtrealmp_set_monitor(state_.get(), nullptr, nullptr);
    return status;
}

Napi::Error Plan::errorOf(int status) const {
    const char *message =
        state_ ? dgtrealmp_get_error(state_.get()) : dgtrealmp_parbuf_error(parbuf_.get());
    return toError(Env(), status, *message != '\0' ? message : "The run could not start");
}

std::vector<Napi::Value> Plan::listOf(const Napi::Value &arrays) const {
    std::vector<Napi::Value> list(static_cast<size_t>(channels_));
    for (uint32_t c = 0; c < list.size(); c++) list[c] = arrays.As<Napi::Array>().Get(c);
    return list;
}

void Plan::account() {
    const int64_t bytes = ownsState_ ? bytesOf(state_) : 0;
    int64_t total = 0;
    if (bytes != accountedBytes_)
        napi_adjust_external_memory(Env(), bytes - accountedBytes_, &total);
    accountedBytes_ = bytes;
}

void Plan::init(const Napi::CallbackInfo &info) {
    ownsState_ = true;
    check(info.Env(), parbuf_, ensureState(nullptr));
    account();
}

void Plan::execute(const Napi::CallbackInfo &info) {
    const auto arraysOf = [&](const Napi::Value &given) {
        Arrays arrays;
        for (const Napi::Value &each : listOf(given))
            arrays.push_back(elements<double>(each, length_));
        return arrays;
    };
    const int status =
        decompose(Commons::of(info.Env())->cache, arraysOf(info[0]), arraysOf(info[1]));
    account();
    if (status < 0) throw errorOf(status);
}

Napi::Value Plan::executeAsync(const Napi::CallbackInfo &info) { return Run::start(*this, info); }

void Plan::cancel(const Napi::CallbackInfo &) {
    if (run_ != nullptr) run_->cancel();
}

void Plan::reset(const Napi::CallbackInfo &info) {
    check(info.Env(), state_, dgtrealmp_reset(state_.get(), elements<double>(info[0], length_)));
    account();
}

Napi::Value Plan::step(const Napi::CallbackInfo &info) {
    const int status = dgtrealmp_execute_niters(state_.get(), toCount(info[0]), nullptr);
    account();
    return Napi::String::New(info.Env(), nameOf(check(info.Env(), state_, status)));
}

Napi::Value Plan::summary(const Napi::CallbackInfo &info) {
    const Napi::Env env = info.Env();
    const auto count = [&](int (*get)(dgtrealmp_state *, int64_t *)) {
        int64_t value = 0;
        check(env, state_, get(state_.get(), &value));
        return static_cast<double>(value);
    };
    double errorDb = 0;
    check(env, state_, dgtrealmp_get_errdb(state_.get(), &errorDb));

    Napi::Object summary = Napi::Object::New(env);
    summary["count"] = count(dgtrealmp_get_numatoms);
    summary["errorDb"] = errorDb;
    summary["iterations"] = count(dgtrealmp_get_numiters);
    summary["resets"] = count(dgtrealmp_get_numresets);
    std::vector<double> errors(static_cast<size_t>(count(dgtrealmp_get_numresets)) + 1);
    check(env, state_, dgtrealmp_get_reseterrdbs(state_.get(), errors.data()));
    Napi::Array errorDbAtResets = Napi::Array::New(env);
    for (uint32_t i = 0; i + 1 < errors.size(); i++) errorDbAtResets[i] = errors[i];
    summary["errorDbAtResets"] = errorDbAtResets;
    summary["status"] = nameOf(check(env, state_, dgtrealmp_get_status(state_.get())));
    summary["paddedLength"] = static_cast<double>(paddedLength_);
    return summary;
}

Napi::Value Plan::readChannel(const Napi::CallbackInfo &info) {
    dgtrealmp_channel channel;
    check(info.Env(), state_,
          dgtrealmp_get_channel(state_.get(), static_cast<int>(toCount(info[0])), &channel));
    const dgtrealmp_atoms &atoms = channel.atoms;
    const AtomArrays out(info[1], atoms.count);
    const auto count = static_cast<size_t>(atoms.count);
    copyOut(Commons::of(info.Env())->pool.executor(), toCount(info[2]),
            {
                {out.re, atoms.re, count * sizeof *out.re},
                {out.im, atoms.im, count * sizeof *out.im},
                {out.frame, atoms.frame, count * sizeof *out.frame},
                {out.bin, atoms.bin, count * sizeof *out.bin},
                {out.dictionary, atoms.dictionary, count * sizeof *out.dictionary},
            });
    Napi::Object figures = Napi::Object::New(info.Env());
    figures["errorDb"] = channel.errdb;
    figures["offset"] = channel.trend.offset;
    figures["slope"] = channel.trend.slope;
    return figures;
}

void Plan::readApproximation(const Napi::CallbackInfo &info) {
    double *out = elements<double>(info[0], length_);
    check(info.Env(), state_, dgtrealmp_get_approximation(state_.get(), out));
}

void Plan::done(const Napi::CallbackInfo &info) {
    if (!ownsState_) Commons::of(info.Env())->cache.keep(std::move(state_));
    state_.reset();
    parbuf_.reset();
    account();
}

} // namespace multigabor
