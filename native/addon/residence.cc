#include "residence.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace multigabor {

void stayLoaded() {
    // Its address tells the system which file we are.
    static const char landmark = 0;
#ifdef _WIN32
    HMODULE self = nullptr;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       &landmark, &self);
#else
    Dl_info self;
    // The handle is never closed.
    if (dladdr(&landmark, &self) != 0) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
#endif
}

} // namespace multigabor
