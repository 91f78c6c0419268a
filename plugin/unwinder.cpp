// SPDX-License-Identifier: MIT

// Resumes each exception in the unwinder that raised it.
//
// GStreamer loads libunwind, which has the same entry points as libgcc_s. If libstdc++ was loaded
// before GStreamer, as by a Python module, it throws through libgcc_s, while the dynamic linker
// gives the plugin libunwind's _Unwind_Resume. The two are incompatible. So the plugin is linked
// with --wrap for the two functions below, and resumes in the unwinder that called it. This would
// be needed even if the loaders returned errors, since any allocation may throw.
//
// The types are those of the Itanium C++ ABI, since <unwind.h> may be the compiler's or
// libunwind's, and those name them differently.

#include <dlfcn.h>

#include <atomic>
#include <cstdint>

namespace {

using Resume = void (*)(void *);

// An address in libstdc++'s unwinder, which is chosen once for the life of the process.
std::atomic<void *> unwinder;

Resume resumeInLibraryOf(void *address)
{
    Dl_info info;
    void *library =
        dladdr(address, &info) ? dlopen(info.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    return library ? reinterpret_cast<Resume>(dlsym(library, "_Unwind_Resume")) : nullptr;
}

} // namespace

extern "C" {

int __real___gxx_personality_v0(int, int, uint64_t, void *, void *);
void __real__Unwind_Resume(void *);

/// The unwinder calls this for each of the plugin's frames, before it runs their destructors.
[[gnu::used]] int __wrap___gxx_personality_v0(int version, int actions, uint64_t kind,
                                              void *exception, void *context)
{
    unwinder = __builtin_return_address(0);
    return __real___gxx_personality_v0(version, actions, kind, exception, context);
}

/// Each frame calls this after its destructors. ThreadSanitizer would make it call itself, and
/// since it never returns, AddressSanitizer would leave its locals poisoned on the stack.
[[gnu::used, gnu::no_sanitize_thread, gnu::no_sanitize_address]] void
__wrap__Unwind_Resume(void *exception)
{
    static const Resume own = resumeInLibraryOf(unwinder);
    (own ? own : __real__Unwind_Resume)(exception);
}

} // extern "C"
