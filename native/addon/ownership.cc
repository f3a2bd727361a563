// v8::ArrayBuffer::GetBackingStore is looked up at run time, so that the addon loads in any host.
// Its `this` is what N-API calls a napi_value. It returns a std::shared_ptr of the host's standard
// library, which need not be ours; the name of a function with that type in it tells which it is.
#include "ownership.h"

#include <atomic>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace multigabor {

namespace {

#ifdef __APPLE__

// Both we and Node have libc++.
using HostPointer = std::shared_ptr<void>;

#else

// A std::shared_ptr of libstdc++, or of Microsoft's library. Both have frozen this layout.
class HostPointer {
  public:
    HostPointer() = default;
    HostPointer(const HostPointer &) = delete;
    HostPointer &operator=(const HostPointer &) = delete;

    ~HostPointer() {
        if (owners_ == nullptr || --owners_->strong > 0) return;
        owners_->methods->destroyObject(owners_);
        if (--owners_->weak == 0) owners_->methods->destroyOwners(owners_);
    }

  private:
    struct Owners;
    struct Methods {
#ifndef _WIN32
        void *destructors[2];
#endif
        void (*destroyObject)(Owners *);
        void (*destroyOwners)(Owners *);
    };
    struct Owners {
        const Methods *methods;
        std::atomic<int32_t> strong, weak;
    };

    [[maybe_unused]] void *object_ = nullptr;
    Owners *owners_ = nullptr;
};

#endif

#ifdef _WIN32

void *findFunction() {
    return reinterpret_cast<void *>(GetProcAddress(
        GetModuleHandleA(nullptr),
        "?GetBackingStore@ArrayBuffer@v8@@QEAA?AV?$shared_ptr@VBackingStore@v8@@@std@@XZ"));
}

// A method takes the place of its result after `this`.
std::shared_ptr<void> call(void *function, napi_value buffer) {
    auto result = std::make_shared<HostPointer>();
    reinterpret_cast<void (*)(napi_value, HostPointer *)>(function)(buffer, result.get());
    return result;
}

#else

// These names leave out the result's type, so v8::ArrayBuffer::New bears witness to it.
void *findFunction() {
#ifdef __APPLE__
    const char *witness =
        "_ZN2v811ArrayBuffer3NewEPNS_7IsolateENSt3__110shared_ptrINS_12BackingStoreEEE";
#else
    const char *witness = "_ZN2v811ArrayBuffer3NewEPNS_7IsolateESt10shared_ptrINS_12BackingStoreEE";
#endif
    if (dlsym(RTLD_DEFAULT, witness) == nullptr) return nullptr;
    return dlsym(RTLD_DEFAULT, "_ZN2v811ArrayBuffer15GetBackingStoreEv");
}

std::shared_ptr<void> call(void *function, napi_value buffer) {
    const auto get = reinterpret_cast<HostPointer (*)(napi_value)>(function);
    return std::shared_ptr<HostPointer>(new HostPointer(get(buffer)));
}

#endif

void *const getBackingStore = findFunction();

} // namespace

bool canShareOwnership() { return getBackingStore != nullptr; }

std::shared_ptr<void> shareOwnership(napi_value arrayBuffer) {
    return call(getBackingStore, arrayBuffer);
}

} // namespace multigabor
