#include "stepping/reduction.h"

/* The largest of each counts. */
typedef struct {
  double speed[2], negated_least_depth, negated_bore_cell, pond_depth[SIDE_COUNT];
  double has_failed, is_asked_to_stop, is_out_of_time, wants_checkpoint;
} Message;

void reduce(MPI_Comm comm, Survey *survey, Flags *flags) {
  Message own = {.speed = {survey->speed[0], survey->speed[1]},
                 .negated_least_depth = -survey->least_depth,
                 .negated_bore_cell = -survey->bore_cell,
                 .has_failed = survey->has_failed,
                 .is_asked_to_stop = flags->is_asked_to_stop,
                 .is_out_of_time = flags->is_out_of_time,
                 .wants_checkpoint = flags->wants_checkpoint};
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    own.pond_depth[side] = survey->pond_depth[side];

  Message all;
  MPI_Allreduce(&own, &all, sizeof own / sizeof(double), MPI_DOUBLE, MPI_MAX, comm);

  *survey = (Survey){.speed = {all.speed[0], all.speed[1]},
                     .least_depth = 0 - all.negated_least_depth,
                     .has_failed = all.has_failed > 0,
                     .bore_cell = -all.negated_bore_cell};
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    survey->pond_depth[side] = all.pond_depth[side];
  *flags = (Flags){all.is_asked_to_stop > 0, all.is_out_of_time > 0, all.wants_checkpoint > 0};
}
