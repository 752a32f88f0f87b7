/* Filling the kernel's sheets of the bed's rises, of cut cells and of the sources' Coefficients. */
#ifndef SHOAL_SWEEP_COEFFICIENTS_H
#define SHOAL_SWEEP_COEFFICIENTS_H

#include "base/exact_sum.h"
#include "grid/bed.h"
#include "sweep/storage.h"

/* Whether the case has that coefficient. */
bool coefficient_is_given(const Case *problem, Coefficient which);

shoal_status rises_create(Storage *storage, const Bed *bed, shoal_error *error);
shoal_status cut_create(Storage *storage, const Bed *bed, shoal_error *error);

/* Collective. `*rain_total` gets the sum of the rain's sheet over the whole grid. */
shoal_status coefficients_create(Storage *storage, const Bed *bed, double *rain_total,
                                 shoal_error *error);

/* Set the rain, as its sheet times `*factor`, to its mean over `period`. Add the volume that falls
 * in `duration` to this rank's share of it. */
shoal_status rain_update(const Storage *storage, const Bed *bed, double rain_total, Period period,
                         double duration, double *factor, ExactSum *volume, shoal_error *error);

/* The same for the wind and the infiltration, whose factors are in the `step`. */
shoal_status implicit_coefficients_update(const Storage *storage, const Bed *bed, Period period,
                                          Step *step, shoal_error *error);

/* Whether one varies in both space and time, and so is evaluated in every cell for every step. */
bool coefficients_are_refilled(const Case *problem);

#endif
