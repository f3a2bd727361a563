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

typedef volatile LONG Counter;
static inline int counter_read(Counter *counter) { return InterlockedOr(counter, 0); }
static inline int counter_add(Counter *counter, int amount) {
    return InterlockedExchangeAdd(counter, amount);
}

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

/* Adding returns the count before. Who reads the sum also sees all that the adder wrote before. */
typedef int Counter;
static inline int counter_read(Counter *counter) {
    return __atomic_load_n(counter, __ATOMIC_ACQUIRE);
}
static inline int counter_add(Counter *counter, int amount) {
    return __atomic_fetch_add(counter, amount, __ATOMIC_ACQ_REL);
}

#endif

#endif
