/* The little that the core needs of the system's threads, which C99 lacks. */
#ifndef MG_THREADING_H
#define MG_THREADING_H

#include <stdbool.h>

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <windows.h>

typedef SRWLOCK Lock;
#define UNLOCKED SRWLOCK_INIT
static inline void lock(Lock *mutex) { AcquireSRWLockExclusive(mutex); }
static inline void unlock(Lock *mutex) { ReleaseSRWLockExclusive(mutex); }

typedef HANDLE Thread;
#define THREAD_FUNCTION unsigned __stdcall
static inline bool thread_start(Thread *thread, unsigned(__stdcall *function)(void *), void *data) {
    *thread = (HANDLE)_beginthreadex(NULL, 0, function, data, 0, NULL);
    return *thread != NULL;
}
static inline void thread_join(Thread thread) {
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
}

typedef CONDITION_VARIABLE Signal;
#define NO_SIGNAL CONDITION_VARIABLE_INIT
static inline void await_signal(Signal *signal, Lock *held) {
    SleepConditionVariableSRW(signal, held, INFINITE, 0);
}
static inline void signal_all(Signal *signal) { WakeAllConditionVariable(signal); }
static inline void signal_done(Signal *signal) { (void)signal; }

#else

#include <pthread.h>

typedef pthread_mutex_t Lock;
#define UNLOCKED PTHREAD_MUTEX_INITIALIZER
static inline void lock(Lock *mutex) { pthread_mutex_lock(mutex); }
static inline void unlock(Lock *mutex) { pthread_mutex_unlock(mutex); }

typedef pthread_t Thread;
#define THREAD_FUNCTION void *
static inline bool thread_start(Thread *thread, void *(*function)(void *), void *data) {
    return pthread_create(thread, NULL, function, data) == 0;
}
static inline void thread_join(Thread thread) { pthread_join(thread, NULL); }

/* Waiting lets go of the lock meanwhile, and may end without a signal. */
typedef pthread_cond_t Signal;
#define NO_SIGNAL PTHREAD_COND_INITIALIZER
static inline void await_signal(Signal *signal, Lock *held) { pthread_cond_wait(signal, held); }
static inline void signal_all(Signal *signal) { pthread_cond_broadcast(signal); }
static inline void signal_done(Signal *signal) { pthread_cond_destroy(signal); }

#endif

#endif
