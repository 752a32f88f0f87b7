/* Preloaded into tests that start more ranks than there are cores. A waiting MPICH rank polls UCX
 * without pause, so every message would cost a time slice of the scheduler; this hands the core on
 * whenever a poll finds nothing. With any other MPI it is never called. */
#include <dlfcn.h>
#include <sched.h>

__attribute__((visibility("default"))) unsigned ucp_worker_progress(void *worker) {
  static unsigned (*poll_once)(void *);
  if (!poll_once) *(void **)&poll_once = dlsym(RTLD_NEXT, "ucp_worker_progress");
  const unsigned events = poll_once(worker);
  if (events == 0) sched_yield();
  return events;
}
