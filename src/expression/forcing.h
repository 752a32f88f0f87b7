/* A quantity that is given in time, and its mean over a step. */
#ifndef SHOAL_EXPRESSION_FORCING_H
#define SHOAL_EXPRESSION_FORCING_H

#include "expression/expression.h"
#include "formats/hydrograph.h"

/* At most one of the two; with neither it is 0. */
typedef struct {
  Expression *expression; /* in x, y, t */
  Hydrograph *hydrograph;
} Forcing;

bool forcing_varies(Forcing forcing);

/* A step. A stage of one of PETSc's integrators has an `instant` within it, and takes the value
 * there unless the forcing is too sudden to be sampled; otherwise that is NaN. */
typedef struct {
  double start, end, instant;
} Period;

Period period_at(double time);

enum { MAX_NODES = 4096 };

/* A forcing over a period, made ready to be taken at many points. */
typedef struct {
  Forcing forcing;
  Period period;
  bool is_shared; /* whether the nodes below serve every point */
  bool is_uniform, is_known;
  double known; /* the result, once a uniform one has been worked out */
  int count;
  double times[MAX_NODES], weights[MAX_NODES];
} Quadrature;

/* For points between the corners `low` and `high`, which must not depend on the ranks. */
void quadrature_start(Quadrature *quadrature, Forcing forcing, Period period, Point low,
                      Point high);

/* The mean at `point`; SHOAL_BAD_INPUT unless each value in it is finite and at least `least`. */
shoal_status quadrature_mean(Quadrature *quadrature, Point point, double least, double *mean,
                             shoal_error *error);

/* In place of those two, for about the greatest value. It passes over any that is not finite. */
void quadrature_start_peak(Quadrature *quadrature, Forcing forcing, Period period, Point low,
                           Point high);
double quadrature_peak(Quadrature *quadrature, Point point);

#endif
