/* When and where a run is recorded: its output times and gauges. */
#ifndef SHOAL_CASE_RECORDING_H
#define SHOAL_CASE_RECORDING_H

#include "case/case.h"

shoal_status build_frames(Case *problem, shoal_error *error);
shoal_status build_gauges(Case *problem, shoal_error *error);

#endif
