/* Preloaded into tests that run MPICH over UCX's TCP. In MPI_Finalize, MPICH 4.0 closes its
 * connections and then waits for its launcher, deaf to a rank that is still closing; both then wait
 * for ever (github.com/pmodels/mpich/pull/6596). This keeps answering during that wait. */
#include <dlfcn.h>
#include <poll.h>
#include <stdbool.h>
#include <sys/syscall.h>
#include <unistd.h>

#define EXPORT __attribute__((visibility("default")))

static _Thread_local void *worker;
static _Thread_local bool is_closing, is_polling;

EXPORT unsigned ucp_worker_progress(void *polled) {
  static unsigned (*next)(void *);
  if (!next) *(void **)&next = dlsym(RTLD_NEXT, "ucp_worker_progress");
  worker = polled;
  is_polling = true;
  const unsigned events = next(polled);
  is_polling = false;
  return events;
}

EXPORT void *ucp_disconnect_nb(void *endpoint) {
  void *(*next)(void *);
  *(void **)&next = dlsym(RTLD_NEXT, "ucp_disconnect_nb");
  is_closing = false;
  void *request = next(endpoint);
  is_closing = true;
  return request;
}

EXPORT void ucp_worker_destroy(void *ended) {
  void (*next)(void *);
  *(void **)&next = dlsym(RTLD_NEXT, "ucp_worker_destroy");
  is_closing = false;
  next(ended);
}

EXPORT ssize_t read(int file, void *bytes, size_t size) {
  while (is_closing && !is_polling && worker && poll(&(struct pollfd){file, POLLIN, 0}, 1, 1) == 0)
    ucp_worker_progress(worker);
  return syscall(SYS_read, file, bytes, size);
}
