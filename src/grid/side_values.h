/* What a case gives along the sides of a rank's block: discharges, flows, levels and seas. */
#ifndef SHOAL_GRID_SIDE_VALUES_H
#define SHOAL_GRID_SIDE_VALUES_H

#include "expression/projection.h"
#include "grid/domain.h"

/* At one cell of a side. */
typedef struct {
  const Side *given;         /* its side or segment; NULL between segments */
  double value, wave, depth; /* as in that Side */
  double *shape;             /* N + 1 moments with a mean of 1; NULL for a uniform profile */
} SideValue;

typedef struct {
  const Domain *domain;
  struct {
    SideValue *cells; /* from index -ghosts on; NULL unless the side is given and on this block */
    double *shapes;
    bool varies, is_evaluated;
  } of[SIDE_COUNT];
  bool varies;
  Projection *projection;
} SideValues;

shoal_status side_values_create(SideValues *sides, const Domain *domain, shoal_error *error);
void side_values_destroy(SideValues *sides);

/* Take the means over `period`. */
shoal_status side_values_evaluate(SideValues *sides, Period period, shoal_error *error);

/* Raise the values to the highest of `period`, in which they need not be valid. */
void side_values_raise_to_peaks(SideValues *sides, Period period);

/* Evaluate every side of the whole grid at t = 0, for its errors alone. */
shoal_status side_values_check(const Case *problem, shoal_error *error);

#endif
