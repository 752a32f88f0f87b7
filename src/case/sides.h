/* The four sides of a case, and their segments. */
#ifndef SHOAL_CASE_SIDES_H
#define SHOAL_CASE_SIDES_H

#include "case/case.h"

/* Once the grid is built. */
shoal_status build_sides(Case *problem, shoal_error *error);

#endif
