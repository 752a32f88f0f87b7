/* sections.csv: the discharge through named lines. It is the scheme's own flux through the faces
 * between the cells on a line's two sides, so it balances the volume budget. Like the gauges, the
 * notes of many steps are brought together at once. */
#ifndef SHOAL_OUTPUT_SECTIONS_H
#define SHOAL_OUTPUT_SECTIONS_H

#include "output/ledger.h"
#include "output/run_state.h"

typedef struct {
  const RunState *run;
  struct SectionFace *faces; /* this rank's */
  size_t face_count;
  int count, capacity; /* of records */
  Clock *clocks;
  ExactSum *flows; /* [record][section] */
} Sections;

/* Once the domain has its block. */
shoal_status sections_create(Sections *sections, const RunState *run, shoal_error *error);
void sections_destroy(Sections *sections);

/* Note the step that has just been taken. Flush before `count` would pass `capacity`. */
void sections_record(Sections *sections);

/* Collective, but only rank 0 learns of a failure. */
shoal_status sections_flush(Sections *sections, Ledger *ledger, shoal_error *error);

#endif
