#include "cli/signals.h"

#include <signal.h>

static const int stop_signals[] = {SIGTERM, SIGUSR1, SIGINT};
enum { SIGNAL_COUNT = sizeof stop_signals / sizeof *stop_signals };

static shoal_simulation *volatile target;

static void request_stop(int signal_number) {
  (void)signal_number;
  shoal_request_stop(target);
}

static void mask(int how) {
  sigset_t set;
  sigemptyset(&set);
  for (int n = 0; n < SIGNAL_COUNT; n++) sigaddset(&set, stop_signals[n]);
  pthread_sigmask(how, &set, NULL);
}

void signals_hold(void) {
  mask(SIG_BLOCK);
  /* A file size limit should fail the write, which is reported, and not kill the run. */
  signal(SIGXFSZ, SIG_IGN);
}

void signals_direct_to(shoal_simulation *simulation) {
  target = simulation;
  const struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
  for (int n = 0; n < SIGNAL_COUNT; n++) sigaction(stop_signals[n], &action, NULL);
  signal(SIGPIPE, SIG_IGN); /* nor is a closed log worth a run */
  mask(SIG_UNBLOCK);
}
