/* The keys of `physics`: gravity, friction, and what drives the water. */
#ifndef SHOAL_CASE_FORCES_H
#define SHOAL_CASE_FORCES_H

#include "case/case.h"

/* The model must be built already. */
shoal_status build_physics(Case *problem, shoal_error *error);

#endif
