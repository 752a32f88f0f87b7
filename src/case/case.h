/* A case: a YAML file and its command-line overrides, validated into one struct. */
#ifndef SHOAL_CASE_CASE_H
#define SHOAL_CASE_CASE_H

#include <mpi.h>
#include <stdbool.h>
#include <stdio.h>

#include "case/forcing.h"
#include "model/closure.h"

enum { MAX_FRAMES = 100000 };

typedef enum { WEST, EAST, SOUTH, NORTH, SIDE_COUNT } SideName;
typedef enum {
  SIDE_PERIODIC,
  SIDE_WALL,
  SIDE_OUTFLOW,
  SIDE_FREE,
  SIDE_DISCHARGE,
  SIDE_LEVEL,
  SIDE_SEA
} SideKind;

typedef enum { FLUX_LLF, FLUX_HLLC } Flux;

typedef struct {
  SideKind kind;
  Forcing value; /* the discharge (per unit width, positive inward), the level or the sea's */
  Forcing wave;  /* SIDE_SEA only */
  /* SIDE_DISCHARGE only; each may be NULL. */
  Expression *depth;   /* in x, y, t: used while the inflow is supercritical */
  Expression *profile; /* in zeta, x, y, t: the shape of the velocity, with a non-zero mean */
} Side;

/* Index 0 is x and index 1 is y. */
typedef struct {
  int cells[2];
  double low[2], high[2], spacing[2];
} Grid;

/* A rectangle of cells of the grid. Its arrays are [cells[1]][cells[0]]. */
typedef struct {
  int first[2], cells[2];
} Block;

static inline double grid_centre(const Grid *grid, int axis, int index) {
  return grid->low[axis] + (index + 0.5) * grid->spacing[axis];
}

typedef struct {
  char *name;
  double position[2];
  int cell[2]; /* the cell that holds it */
} Gauge;

typedef struct CaseSource CaseSource; /* where each value came from */

typedef struct {
  Closure *closure;
  struct {
    double gravity, viscosity, slip_length, tilt[2];
    Expression *manning; /* in x, y; NULL for none */
    Expression *rain;    /* in x, y, t; NULL for none */
  } physics;
  Grid grid;
  Side sides[SIDE_COUNT];
  struct {
    Expression *elevation; /* NULL, with no file, for a flat bed at 0 */
    char *file, *dataset;
    bool nodata_is_wall;
  } bed;
  struct {
    Expression *depth, *surface, *velocity[2];
    char *snapshot;
  } initial;
  struct {
    int order;
    Flux flux;
    bool implicit_friction;
    double dry_depth;
    char *simd; /* "auto", "avx512", "avx2" or "portable" */
  } scheme;
  struct {
    double end, cfl;
    double dt, wall_limit; /* 0 where not given */
    long long max_steps;   /* negative where not given */
  } time;
  struct {
    char *directory;
    /* The whole plan, from output.times and output.interval: rising, in (0, time.end], ending on
     * time.end, with no two equal to within round-off. Empty where time.end is 0. */
    double *frame_times;
    int frame_count;
    bool snapshots, overwrite, maxima;
    Gauge *gauges;
    int gauge_count;
    long long gauge_steps, diagnostics_steps; /* 0: at frames only */
  } output;
  struct {
    long long steps; /* 0 for never */
    double minutes;  /* 0 for never */
    bool final;
  } checkpoint;
  bool restart;

  char **other_options; /* NULL-terminated: the words that belong to no key, for PETSc */
  char *notes;          /* lines on what was accepted but has no effect; "" for none */
  char *resolved;       /* a case file that holds every value in force, and reads back the same */
  char *identity;       /* the lines "key: value" that a restart may not change */
  CaseSource *source;
} Case;

/* Collective. `options` is as for shoal_create. The work does not grow with the grid. */
shoal_status case_load(MPI_Comm comm, const char *path, const char *const *options, Case **loaded,
                       shoal_error *error);

void case_destroy(Case *problem);

/* Raise SHOAL_BAD_INPUT about `key` ("grid.nx"). The message starts with the key and the file and
 * line, or the option, that gave its value. */
__attribute__((format(printf, 4, 5))) shoal_status case_reject(const Case *problem, const char *key,
                                                               shoal_error *error,
                                                               const char *format, ...);

/* SHOAL_BAD_INPUT, naming the key and both values, unless `identity` is that of `problem`. A key
 * that `identity` lacks, as one from an earlier release may, has to be at its default. */
shoal_status case_match_identity(const Case *problem, const char *identity, shoal_error *error);

/* The flux of the run that has this identity. Where the case names none, that matches any. */
Flux case_identity_flux(const char *identity);

/* Make `flux` that of a case that names none, also in `resolved` and `identity`. */
shoal_status case_adopt_flux(Case *problem, Flux flux, shoal_error *error);

const char *case_flux_name(const Case *problem);

/* The key that names a side: "boundary.west". */
const char *case_side_name(SideName side);

/* Raise SHOAL_BAD_INPUT for an option ("-grid_nz") that nobody used, with a suggestion from the
 * keys and PETSc's common options. */
shoal_status case_reject_option(const char *option, shoal_error *error);

/* Every key with its default and meaning, for --help. */
void case_print_keys(FILE *stream);

#endif
