/* The output times of a case. */
#ifndef SHOAL_CASE_RECORDING_H
#define SHOAL_CASE_RECORDING_H

#include "case/case.h"

shoal_status build_frames(Case *problem, shoal_error *error);

#endif
