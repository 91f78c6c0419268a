// SPDX-License-Identifier: MIT

// Shows GLib's locks to ThreadSanitizer. They are bare futexes, so it would take every buffer
// that passes through a queue for a race. A program's own definitions come before the library's.

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

#include <glib.h>

namespace {

template <typename Function>
Function *original(Function * /*own*/, const char *name)
{
    return reinterpret_cast<Function *>(dlsym(RTLD_NEXT, name));
}

} // namespace

void g_mutex_lock(GMutex *mutex)
{
    static const auto lock = original(g_mutex_lock, "g_mutex_lock");
    lock(mutex);
    __tsan_acquire(mutex);
}

gboolean g_mutex_trylock(GMutex *mutex)
{
    static const auto tryLock = original(g_mutex_trylock, "g_mutex_trylock");
    const gboolean locked = tryLock(mutex);
    if (locked)
        __tsan_acquire(mutex);
    return locked;
}

void g_mutex_unlock(GMutex *mutex)
{
    static const auto unlock = original(g_mutex_unlock, "g_mutex_unlock");
    __tsan_release(mutex);
    unlock(mutex);
}

void g_cond_wait(GCond *cond, GMutex *mutex)
{
    static const auto wait = original(g_cond_wait, "g_cond_wait");
    __tsan_release(mutex);
    wait(cond, mutex);
    __tsan_acquire(mutex);
}

gboolean g_cond_wait_until(GCond *cond, GMutex *mutex, gint64 end_time)
{
    static const auto waitUntil = original(g_cond_wait_until, "g_cond_wait_until");
    __tsan_release(mutex);
    const gboolean signalled = waitUntil(cond, mutex, end_time);
    __tsan_acquire(mutex);
    return signalled;
}
