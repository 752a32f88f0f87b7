/* The scheme on one rank's cells, a row at a time and in place. */
#ifndef SHOAL_SWEEP_KERNEL_H
#define SHOAL_SWEEP_KERNEL_H

#include <math.h>

#include "sweep/storage.h"

/* What the step rule and the failure check need to know of the cells seen so far, lane by lane. */
typedef struct {
  double speed[2][MAX_LANES], least_depth[MAX_LANES];
  double total[MAX_LANES]; /* finite only if every value is */
  double floor[2];         /* lower speeds may be left out, which saves their square roots */
} Tally;

/* Where a sweep works. It updates the rows [first_row, end_row), whose results go to `target` as
 * its rows from 0 on; that may be the state itself. */
typedef struct {
  int first_row, end_row;
  Sheet target;
  double *scratch;        /* scratch_size doubles, aligned */
  const double *upcoming; /* at first order, the cells to fetch while a call works on as many */
} Cursor;

typedef struct {
  const Physics *physics;
  const Step *step;
  const Storage *storage;
  Cursor cursor;
  Tally *tally;
} Task;

typedef struct {
  /* Take in row y and finish row y - 1. Call it for y = first_row - 1, ..., end_row, with the rows
   * up to y, or y + 1 at second order, stitched and their ghost cells set.
   *
   * It takes the columns [first, end), which at second order must be all of them. At first order a
   * row may come in stretches, as long as it stays a column behind the row below until that ends.
   */
  void (*advance)(const Task *task, int y, int first, int end);
  /* Apply the implicit sources over `duration` to row y, and the rules for its thin cells. */
  void (*relax)(const Task *task, int y, double duration);
  /* Add row y to the tally. */
  void (*tally)(const Task *task, int y);
  /* Raise the two fields of `maxima` to the depth and the mean speed in row y. */
  void (*record)(const Task *task, int y, const Sheet *maxima);
  /* The first cell of row y that has a bore too strong for LLF on its west or south face, or -1.
   * Both rows must be stitched. */
  int (*find_bore)(const Task *task, int y);
  /* The bound on the speeds of one conserved state along an axis. */
  double (*speed)(const Physics *physics, const double *conserved, int axis);
  /* Whether a rule for thin water could act on level ground, in a state with these largest speeds
   * and this least depth. If not, `terrain` changes only the speed of a sweep, and its rounding. */
  bool (*may_meet_thin_water)(const Physics *physics, const double *speed, double least_depth);
} Kernel;

static inline void tally_reset(Tally *tally) {
  for (int lane = 0; lane < MAX_LANES; lane++) {
    tally->speed[0][lane] = tally->speed[1][lane] = tally->total[lane] = 0;
    tally->least_depth[lane] = INFINITY;
  }
}

/* The largest speed along an axis. */
static inline double tally_speed(const Tally *tally, int axis) {
  double speed = 0;
  for (int lane = 0; lane < MAX_LANES; lane++) speed = fmax(speed, tally->speed[axis][lane]);
  return speed;
}

#endif
