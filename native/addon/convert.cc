#include "convert.h"

#include "commons.h"

#include <string>
#include <vector>

namespace multigabor {

namespace {

const char *codeOf(int64_t status) {
    switch (status) {
    case DGTREALMP_ERROR_DICTIONARY:
        return "ERR_INVALID_DICTIONARY";
    case DGTREALMP_ERROR_SAMPLE:
        return "ERR_INVALID_SAMPLE";
    case DGTREALMP_ERROR_ATOM:
        return "ERR_INVALID_ATOM";
    case DGTREALMP_ERROR_STATE:
    case DGTREALMP_ERROR_CANCELLED:
        return "ERR_INVALID_STATE";
    case DGTREALMP_ERROR_MEMORY:
        return "ERR_OUT_OF_MEMORY";
    case DGTREALMP_ERROR_LIMIT:
        return "ERR_MEMORY_LIMIT";
    default:
        return "ERR_OUT_OF_RANGE";
    }
}

// Names the part of the settings that the core refused.
void checkPart(const Napi::Env &env, const Parbuf &parbuf, const std::string &name, int status) {
    if (status >= 0) return;
    throw toError(env, status, (name + ": " + dgtrealmp_parbuf_error(parbuf.get())).c_str());
}

int addDictionary(dgtrealmp_parbuf *parbuf, const Napi::Object &dictionary) {
    const Napi::Value window = dictionary["window"];
    const int64_t hop = toCount(dictionary["hop"]);
    const int64_t fftSize = toCount(dictionary["fftSize"]);
    if (!window.IsString()) {
        const auto samples = window.As<Napi::Float64Array>();
        const auto length = static_cast<int64_t>(samples.ElementLength());
        return dgtrealmp_parbuf_add_genwin(parbuf, samples.Data(), length, hop, fftSize);
    }
    const Napi::Value length = dictionary["windowLength"];
    return dgtrealmp_parbuf_add_firwin(parbuf, window.As<Napi::String>().Utf8Value().c_str(),
                                       length.IsUndefined() ? 0 : toCount(length), hop, fftSize);
}

bool is(const Napi::Value &value, const char *word) {
    return value.IsString() && value.As<Napi::String>().Utf8Value() == word;
}

bool toFlag(const Napi::Value &value) { return value.ToBoolean().Value(); }

// Converts the words for an enum of the core, given in its order.
template <typename Enum> auto oneOf(std::vector<const char *> words) {
    return [words = std::move(words)](const Napi::Value &given) {
        size_t index = words.size() - 1;
        while (index > 0 && !is(given, words[index])) index--;
        return static_cast<Enum>(index);
    };
}

int setReset(dgtrealmp_parbuf *parbuf, const Napi::Value &reset) {
    if (is(reset, "never")) return dgtrealmp_setparbuf_reset(parbuf, DGTREALMP_RESET_NEVER);
    if (!reset.IsObject()) return DGTREALMP_OK;
    const Napi::Value iterations = reset.As<Napi::Object>()["iterations"];
    const Napi::Value fall = reset.As<Napi::Object>()["errorDb"];
    int status = DGTREALMP_OK;
    if (!iterations.IsUndefined())
        status = dgtrealmp_setparbuf_resetit(parbuf, toCount(iterations));
    if (status < 0 || fall.IsUndefined()) return status;
    return dgtrealmp_setparbuf_reseterrdb(parbuf, toDouble(fall));
}

int setSpan(dgtrealmp_parbuf *parbuf, const Napi::Object &span) {
    return dgtrealmp_setparbuf_span(parbuf, toCount(span["start"]), toCount(span["end"]));
}

} // namespace

Napi::Error toError(Napi::Env env, int64_t status, const char *message) {
    const bool ofState = status == DGTREALMP_ERROR_STATE || status == DGTREALMP_ERROR_CANCELLED;
    Napi::Error error =
        ofState ? Napi::Error::New(env, message) : Napi::Error(Napi::RangeError::New(env, message));
    error.Set("code", codeOf(status));
    return error;
}

int64_t check(Napi::Env env, const Parbuf &parbuf, int64_t result) {
    if (result < 0) throw toError(env, result, dgtrealmp_parbuf_error(parbuf.get()));
    return result;
}

int check(Napi::Env env, const State &state, int result) {
    if (result < 0) throw toError(env, result, dgtrealmp_get_error(state.get()));
    return result;
}

double toDouble(const Napi::Value &number) { return number.As<Napi::Number>().DoubleValue(); }

int64_t toCount(const Napi::Value &number) {
    return toDouble(number) > 9e18 ? INT64_MAX : number.As<Napi::Number>().Int64Value();
}

Parbuf toParbuf(const Napi::Value &value) {
    const Napi::Env env = value.Env();
    const auto settings = value.As<Napi::Object>();
    dgtrealmp_parbuf *p = nullptr;
    if (dgtrealmp_parbuf_init(&p) < 0) throw toError(env, DGTREALMP_ERROR_MEMORY, "Out of memory");
    Parbuf parbuf(p);

    const dgtrealmp_executor executor = Commons::of(env)->pool.executor();
    dgtrealmp_setparbuf_executor(p, &executor);

    const auto set = [&](const char *name, auto setter, auto convert) {
        const Napi::Value given = settings[name];
        if (!given.IsUndefined()) checkPart(env, parbuf, name, setter(p, convert(given)));
    };
    set("errorDb", dgtrealmp_setparbuf_errtoldb, toDouble);
    set("maxIterations", dgtrealmp_setparbuf_maxit, toCount);
    set("maxAtoms", dgtrealmp_setparbuf_maxatoms, toCount);
    set("toleranceDb", dgtrealmp_setparbuf_atprodreltoldb, toDouble);
    set("kernelThreshold", dgtrealmp_setparbuf_kernrelthr, toDouble);
    set("threads", dgtrealmp_setparbuf_threads, toCount);
    set("pedantic", dgtrealmp_setparbuf_pedanticsearch, toFlag);
    set("toleranceRestarts", dgtrealmp_setparbuf_resettol, toFlag);
    set("effort", dgtrealmp_setparbuf_effort, toCount);
    set("channels", dgtrealmp_setparbuf_channels, toCount);
    set("algorithm", dgtrealmp_setparbuf_alg,
        oneOf<dgtrealmp_alg>({"mp", "cyclic", "selfProjected", "sparse"}));
    set("phase", dgtrealmp_setparbuf_phaseconv, oneOf<dgtrealmp_phaseconv>({"timeinv", "freqinv"}));
    set("order", dgtrealmp_setparbuf_order, oneOf<dgtrealmp_order>({"global", "local"}));
    set("edges", dgtrealmp_setparbuf_edges,
        oneOf<dgtrealmp_edges>({"periodic", "zeros", "inside"}));
    set("detrend", dgtrealmp_setparbuf_detrend,
        oneOf<dgtrealmp_detrend>({"none", "mean", "linear"}));
    set("reset", setReset, [](const Napi::Value &given) { return given; });
    set("maxMemory", dgtrealmp_setparbuf_maxmemory, toCount);
    set("minMagnitude", dgtrealmp_setparbuf_minmagnitude, toDouble);
    set("span", setSpan, [](const Napi::Value &given) { return given.As<Napi::Object>(); });

    // Last, so that their windows are held to maxMemory.
    const auto dictionaries = settings.Get("dictionaries").As<Napi::Array>();
    for (uint32_t i = 0; i < dictionaries.Length(); i++) {
        checkPart(env, parbuf, "dictionaries[" + std::to_string(i) + "]",
                  addDictionary(p, dictionaries.Get(i).As<Napi::Object>()));
    }
    return parbuf;
}

AtomArrays::AtomArrays(const Napi::Value &atoms, int64_t count)
    : dictionary(elements<uint8_t>(atoms.As<Napi::Object>()["dictionary"], count)),
      frame(elements<uint32_t>(atoms.As<Napi::Object>()["frame"], count)),
      bin(elements<uint32_t>(atoms.As<Napi::Object>()["bin"], count)),
      re(elements<double>(atoms.As<Napi::Object>()["re"], count)),
      im(elements<double>(atoms.As<Napi::Object>()["im"], count)) {}

} // namespace multigabor
