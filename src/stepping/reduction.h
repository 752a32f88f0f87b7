/* The one reduction of a step: the speeds for the next one, and whether to go on. */
#ifndef SHOAL_STEPPING_REDUCTION_H
#define SHOAL_STEPPING_REDUCTION_H

#include "sweep/sweep.h"

/* Raised on any rank, and found on all of them after the reduction. */
typedef struct {
  bool is_asked_to_stop, is_out_of_time, wants_checkpoint;
} Flags;

/* Collective. Make this rank's survey and flags those of all ranks. */
void reduce(MPI_Comm comm, Survey *survey, Flags *flags);

#endif
