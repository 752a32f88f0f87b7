/* The fields at one time, for people and their tools. */
#ifndef SHOAL_OUTPUT_SNAPSHOT_H
#define SHOAL_OUTPUT_SNAPSHOT_H

#include "model/fields.h"
#include "output/run_state.h"

/* The fields of a case's snapshots: their number, their names and their numbers in model/fields.h.
 */
int snapshot_field_count(const Case *problem);
FieldName snapshot_field_name(const Case *problem, int index);
int snapshot_field(const Case *problem, int index);

/* Collective. */
shoal_status snapshot_write(const RunState *run, int number, shoal_error *error);

#endif
