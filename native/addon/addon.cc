// The addon's exports. lib/native.ts gives their types.
#include "commons.h"
#include "gabor.h"
#include "ownership.h"
#include "pages.h"
#include "plan.h"
#include "residence.h"

namespace multigabor {

namespace {

void join(const Napi::CallbackInfo &info) {
    Commons::join(info.Env(), info[0].As<Napi::Number>().Int32Value(), toDouble(info[1]));
}

void checkSettings(const Napi::CallbackInfo &info) { toParbuf(info[0]); }

Napi::Value paddedLength(const Napi::CallbackInfo &info) {
    const Parbuf parbuf = toParbuf(info[0]);
    const int64_t length = dgtrealmp_getparbuf_siglen(parbuf.get(), toCount(info[1]));
    return Napi::Number::New(info.Env(), static_cast<double>(check(info.Env(), parbuf, length)));
}

Napi::Value window(const Napi::CallbackInfo &info) {
    const Parbuf parbuf = toParbuf(info[0]);
    const int64_t length =
        check(info.Env(), parbuf, dgtrealmp_getparbuf_window(parbuf.get(), 0, nullptr));
    // JavaScript allocates, because there a failure is an error; here it would be an abort.
    const Napi::Value out = info[1].As<Napi::Function>().Call(
        {Napi::Number::New(info.Env(), static_cast<double>(length))});
    dgtrealmp_getparbuf_window(parbuf.get(), 0, elements<double>(out, length));
    return out;
}

void windowAt(const Napi::CallbackInfo &info) {
    const std::string name = info[0].As<Napi::String>();
    auto points = info[1].As<Napi::Float64Array>();
    const auto count = static_cast<int64_t>(points.ElementLength());
    const int status = dgtrealmp_window_at(name.c_str(), count, points.Data(), points.Data());
    if (status < 0) {
        throw toError(info.Env(), status, ("Unknown window '" + name.substr(0, 40) + "'").c_str());
    }
}

void synthesize(const Napi::CallbackInfo &info) {
    const Parbuf parbuf = toParbuf(info[0]);
    const int64_t length = toCount(info[1]);
    const int64_t count = toCount(info[2].As<Napi::Object>()["count"]);
    const AtomArrays in(info[2], count);
    const dgtrealmp_atoms atoms = {count, in.dictionary, in.frame, in.bin, in.re, in.im};
    const int *mask = nullptr;
    double *out = nullptr;
    if (!info[3].IsUndefined()) {
        mask = elements<int>(info[3], dgtrealmp_getparbuf_dictno(parbuf.get()));
        out = prepareOutput(elements<double>(info[4], length), length);
    }
    check(info.Env(), parbuf, dgtrealmp_synthesize(parbuf.get(), length, &atoms, mask, out));
}

void prepareSamples(const Napi::CallbackInfo &info) {
    auto samples = info[0].As<Napi::Float64Array>();
    prepareOutput(samples.Data(), static_cast<int64_t>(samples.ElementLength()));
}

Napi::Value simdName(const Napi::CallbackInfo &info) {
    return Napi::String::New(info.Env(), dgtrealmp_simd_name());
}

Napi::Array windowNames(Napi::Env env) {
    Napi::Array names = Napi::Array::New(env);
    for (int i = 0; dgtrealmp_window_name(i) != nullptr; i++) names[i] = dgtrealmp_window_name(i);
    return names;
}

Napi::Object load(Napi::Env env, Napi::Object exports) {
    stayLoaded();
    exports["join"] = Napi::Function::New(env, join);
    exports["Plan"] = Plan::define(env);
    exports["gabor"] = gaborFunctions(env);
    exports["checkSettings"] = Napi::Function::New(env, checkSettings);
    exports["paddedLength"] = Napi::Function::New(env, paddedLength);
    exports["window"] = Napi::Function::New(env, window);
    exports["windowAt"] = Napi::Function::New(env, windowAt);
    exports["synthesize"] = Napi::Function::New(env, synthesize);
    exports["prepareSamples"] = Napi::Function::New(env, prepareSamples);
    exports["simdName"] = Napi::Function::New(env, simdName);
    exports["fftName"] = dgtrealmp_fft_name();
    exports["windowNames"] = windowNames(env);
    exports["leasesAreSecure"] = canShareOwnership();
    return exports;
}

} // namespace

NODE_API_MODULE(multigabor, load)

} // namespace multigabor
