/* The grid of a case. */
#ifndef SHOAL_CASE_EXTENT_H
#define SHOAL_CASE_EXTENT_H

#include "case/case.h"

shoal_status build_grid(Case *problem, shoal_error *error);

#endif
