/* Point sources and outlets through NODATA, as COEFFICIENT_SUPPLY; and booking what physics/sinks.h
 * did. */
#ifndef SHOAL_SWEEP_SUPPLY_H
#define SHOAL_SWEEP_SUPPLY_H

#include "sweep/storage.h"
#include "sweep/sweep.h"

/* Mark the outlets, and refuse a source that lies on no ground. */
shoal_status supply_start(const Storage *storage, const Bed *bed, shoal_error *error);

/* Set the sources to their means over `period`. */
shoal_status supply_update(const Storage *storage, const Bed *bed, Period period,
                           shoal_error *error);

void supply_survey(const Bed *bed, Period period, double *speed);

/* Add the last step's gains, in a sheet that starts at the block's cell `origin`. */
void supply_book(const Sheet *gains, const int *origin, const Bed *bed, Budget *budget);

#endif
