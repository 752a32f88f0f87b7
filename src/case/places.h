/* The named places of a case: gauges, sections and point sources. */
#ifndef SHOAL_CASE_PLACES_H
#define SHOAL_CASE_PLACES_H

#include "case/case.h"

/* Once the grid is built. */
shoal_status build_places(Case *problem, shoal_error *error);

#endif
