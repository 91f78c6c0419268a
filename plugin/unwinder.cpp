// SPDX-License-Identifier: MIT

// Keeps each exception with the unwinder that raised it.
//
// GStreamer brings libunwind, which has the same entry points as libgcc_s. Where libstdc++ was
// loaded before GStreamer, as by a Python module, it throws through libgcc_s, while the dynamic
// linker gives the plugin libunwind's _Unwind_Resume. Neither can finish the other's work. So the
// plugin is linked with --wrap for the two functions below, and resumes where it was called from.

#include <dlfcn.h>
#include <unwind.h>

#include <atomic>

namespace {

using Resume = void (*)(_Unwind_Exception *);

// An address in libstdc++'s unwinder, which is chosen once for the life of the process.
std::atomic<void *> unwinder;

Resume resumeBeside(void *address)
{
    Dl_info info;
    void *library =
        dladdr(address, &info) ? dlopen(info.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    return library ? reinterpret_cast<Resume>(dlsym(library, "_Unwind_Resume")) : nullptr;
}

} // namespace

extern "C" {

_Unwind_Reason_Code __real___gxx_personality_v0(int, _Unwind_Action, _Unwind_Exception_Class,
                                                _Unwind_Exception *, _Unwind_Context *);
void __real__Unwind_Resume(_Unwind_Exception *);

/// The unwinder calls this for each of the plugin's frames, before it runs their destructors.
[[gnu::used]] _Unwind_Reason_Code __wrap___gxx_personality_v0(int version, _Unwind_Action actions,
                                                              _Unwind_Exception_Class kind,
                                                              _Unwind_Exception *exception,
                                                              _Unwind_Context *context)
{
    unwinder = __builtin_return_address(0);
    return __real___gxx_personality_v0(version, actions, kind, exception, context);
}

/// Each frame calls this after its destructors. ThreadSanitizer would make it call itself so, and
/// since it never returns, AddressSanitizer would leave its locals marked on the stack.
[[gnu::used, gnu::no_sanitize_thread, gnu::no_sanitize_address]] void
__wrap__Unwind_Resume(_Unwind_Exception *exception)
{
    static const Resume own = resumeBeside(unwinder);
    (own ? own : __real__Unwind_Resume)(exception);
}

} // extern "C"
