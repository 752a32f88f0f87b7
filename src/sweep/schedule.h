/* The order in which a step takes the rows of a block, and its messages. */
#ifndef SHOAL_SWEEP_SCHEDULE_H
#define SHOAL_SWEEP_SCHEDULE_H

#include "sweep/edges.h"
#include "sweep/halo.h"
#include "sweep/kernel.h"

typedef struct {
  const Kernel *kernel;
  Task task;
  Edges *edges;
  Halo *halo;
  /* For the north rows, which are worked out ahead for the halo; with no memory where they are not.
   */
  Cursor north;
  const Sheet *maxima; /* to raise; NULL for none */
  bool seeks_bores;
  double bore_cell; /* the first that it finds */
} Schedule;

/* The halos of the state must have been sent. The new ones are sent in their turn, unless this is a
 * stage. */
void schedule_run(Schedule *schedule);

void schedule_note_bore(Schedule *schedule, int x, int y);

#endif
