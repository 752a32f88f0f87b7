/* Ghost cells from other ranks, with every message in flight during half a sweep.
 *
 * Halfway through a step a rank sends its EARLY messages: its new south rows, the lower halves of
 * its west and east columns, and its new north rows, which it works out ahead for the purpose. They
 * are needed when the next step starts. The upper halves of the columns go LATE, when the sweep
 * ends, and are needed halfway through the next one. */
#ifndef SHOAL_SWEEP_HALO_H
#define SHOAL_SWEEP_HALO_H

#include "grid/domain.h"
#include "sweep/layout.h"

typedef enum { EARLY, LATE, PHASE_COUNT } Phase;

typedef struct {
  int dx, dy;          /* where the neighbour is */
  int first_row, rows; /* of the cells that are sent */
  double *sent, *received;
} Message;

typedef struct {
  const Sheet *state;
  int split; /* the first row of the upper half; ny where the block is too low to have one */
  int count[PHASE_COUNT];
  Message messages[PHASE_COUNT][8];
  MPI_Request requests[PHASE_COUNT][16];
  Timer timer;
} Halo;

shoal_status halo_create(Halo *halo, const Domain *domain, const Sheet *state, shoal_error *error);
void halo_destroy(Halo *halo);

/* Copy the ends of row y into their messages. */
void halo_pack_row(const Halo *halo, int y);

/* Send a phase whose rows are packed. The north rows are taken from row 0 on of `north`, or from
 * the state if that is NULL. */
void halo_post(Halo *halo, Phase phase, const Sheet *north);

/* Wait for a phase, and set the ghost rows that it brings. */
void halo_wait(Halo *halo, Phase phase);

/* Set the ghost cells at the ends of row y, whose phase has arrived. */
void halo_unpack_row(const Halo *halo, int y);

/* Wait for what is in flight, and send all messages anew, after the state was replaced. */
void halo_resend(Halo *halo);

#endif
