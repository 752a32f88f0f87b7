/* The state on a rank's block, and stepping it. This is all that other folders see of this one:
 * nothing outside it knows how the cells lie in memory. */
#ifndef SHOAL_SWEEP_SWEEP_H
#define SHOAL_SWEEP_SWEEP_H

#include "base/exact_sum.h"
#include "grid/bed.h"
#include "grid/division.h"
#include "grid/side_values.h"

typedef struct Sweep Sweep;

/* Collective. Choose the instruction set. Nothing is allocated for the cells yet, and only the next
 * two functions may be used. Destroy `*sweep` even if this fails. */
shoal_status sweep_create(const Domain *domain, Sweep **sweep, shoal_error *error);
const char *sweep_instruction_set(const Sweep *sweep);

/* Say so if another build would have a better kernel for this run. */
void sweep_note_build(const Sweep *sweep, FILE *log);

/* The bound on the speeds of a conserved state along an axis. */
double sweep_speed(const Sweep *sweep, const double *conserved, int axis);

/* Collective, once the domain has its DMDA. The state starts as 0. To skip dry ground, the sweep
 * may copy the share `room` of its cells. */
shoal_status sweep_allocate(Sweep *sweep, const Bed *bed, const SideValues *sides, double room,
                            shoal_error *error);
void sweep_destroy(Sweep *sweep);

/* Evaluate the expressions of the sources at a point, for their errors alone. */
shoal_status sweep_check_sources(const Case *problem, Point point, shoal_error *error);

/* What sweep_allocate takes for each cell at most, without those copies. */
int sweep_doubles_per_cell(const Case *problem);

/* Where the last step's work lay. Free the result, which is NULL when out of memory. */
Load *sweep_loads(const Sweep *sweep, int *count);

/* Collective, once the domain has been divided anew, and the bed and the sides have followed. This
 * counts as writing the state. */
shoal_status sweep_move(Sweep *sweep, const Domain *from, double room, shoal_error *error);

/* Stepping */

/* The factor by which cut cells shorten the step. */
double sweep_crowding(const Sweep *sweep);

typedef struct {
  Period period; /* over which the sides have been evaluated */
  double dt;
  double top_speed[2]; /* that dt allows for; 0 in a direction with one cell */
  double courant;      /* no cell's speeds add up to more cells in a step */
  bool is_stage;       /* of one of PETSc's integrators: forward Euler without implicit sources */
  bool is_final;       /* the result is the next state, and so counts for the maxima */
  bool seeks_bores;
} StepRequest;

/* Collective. Advance the state. A bad value of a source goes to `fault`, unless that holds
 * one. */
void sweep_step(Sweep *sweep, const StepRequest *request, shoal_error *fault);

/* Apply the implicit sources for `period`, which lasts `duration`, and the rules for thin water. */
void sweep_relax(Sweep *sweep, Period period, double duration, shoal_error *fault);
bool sweep_has_implicit_part(const Sweep *sweep);

/* Collective. Call it before a step if the state has been written or relaxed. */
void sweep_send_halos(Sweep *sweep);

typedef struct {
  double speed[2], least_depth; /* the largest speeds */
  bool has_failed;              /* a depth is negative or a value not finite */
  /* These two are from the last step. */
  double bore_cell;              /* the first with a bore too strong for LLF; else INFINITY */
  double pond_depth[SIDE_COUNT]; /* of still water against an outflow side on uneven ground */
} Survey;

/* Collective. This rank's findings. A step gathers them on its way; with `anew` they are taken from
 * the state as it is, which then counts for the maxima. */
Survey sweep_survey(Sweep *sweep, bool anew);

/* Raise `speed` to that of the water outside the given sides, at their present values. */
void sweep_survey_sides(const Sweep *sweep, double *speed);

/* And to that of the waves that a point source can raise in a step, at its peak in `period`. */
void sweep_survey_sources(const Sweep *sweep, Period period, double *speed);

/* Collective. Choose the kernel for a state with these extremes over all ranks. */
shoal_status sweep_expect(Sweep *sweep, const double *speed, double least_depth,
                          shoal_error *error);

/* The cells that this rank's steps have worked on, in all. */
double sweep_swept_cells(const Sweep *sweep);

/* Spent waiting for halos and sending them, since the last reset. */
Timer *sweep_halo_timer(Sweep *sweep);

/* Reading and writing. Fields are numbered as in model/fields.h. */

/* A whole field of the primitive state, the bed or a maximum, as [ny][nx]. */
void sweep_read_field(const Sweep *sweep, int field, double *values);

/* Replace the depth or one velocity, and keep the others. */
void sweep_write_field(Sweep *sweep, int field, const double *values);

/* Collective. Write the case's initial state. */
shoal_status sweep_write_initial(Sweep *sweep, shoal_error *error);

/* A row of a conserved field or of a maximum, at values[0], values[stride], ... A maximum that the
 * case does not record is not written. */
void sweep_read_row(const Sweep *sweep, int field, int y, double *values, size_t stride);
void sweep_write_row(Sweep *sweep, int field, int y, const double *values, size_t stride);
void sweep_clear_maxima(Sweep *sweep);

/* The conserved state of one cell, or its primitive state. */
void sweep_read_conserved(const Sweep *sweep, int x, int y, double *values);
void sweep_read_cell(const Sweep *sweep, int x, int y, double *values);

/* The last step's discharge, in volume per time, through the west (axis 0) or south face of a cell.
 * It is kept only for a case with sections. */
bool sweep_has_stepped(const Sweep *sweep);
double sweep_face_flow(const Sweep *sweep, int axis, int x, int y);

/* Totals. Each is this rank's share. */

/* The volumes that have come in. */
typedef struct {
  ExactSum inflow, rain;
  ExactSum sources, infiltration; /* parts of the inflow */
} Budget;

Budget *sweep_budget(Sweep *sweep);

enum { TOTAL_MASS, TOTAL_MOMENTUM_X, TOTAL_MOMENTUM_Y, TOTAL_ENERGY, TOTAL_COUNT };

/* Add those of each cell, per unit area. */
void sweep_add_totals(const Sweep *sweep, ExactSum *totals);

#endif
