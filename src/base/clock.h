/* How far a run has come. */
#ifndef SHOAL_BASE_CLOCK_H
#define SHOAL_BASE_CLOCK_H

typedef struct {
  double time, lag; /* the sum of the steps is time + lag */
  double last_dt;
  double adaptive_dt; /* what a TSAdapt asks for next; 0 without one */
  long long steps;
} Clock;

#endif
