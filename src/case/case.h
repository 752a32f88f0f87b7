/* A case: a YAML file and its command-line overrides, validated into one struct. */
#ifndef SHOAL_CASE_CASE_H
#define SHOAL_CASE_CASE_H

#include <stdbool.h>

#include "base/geometry.h"
#include "case/field.h"
#include "expression/forcing.h"
#include "formats/raster.h"
#include "model/closure.h"

typedef enum {
  SIDE_PERIODIC,
  SIDE_WALL,
  SIDE_OUTFLOW,
  SIDE_FREE,
  SIDE_DISCHARGE,
  SIDE_LEVEL,
  SIDE_SEA,
  SIDE_SEGMENTS
} SideKind;

enum { MAX_RECORDS = 1000 }; /* segments of a side, or point sources */

typedef enum { FLUX_LLF, FLUX_HLLC } Flux;

typedef struct Side {
  SideKind kind;
  Forcing value; /* the discharge (per unit width, positive inward), the level or the sea's */
  Forcing wave;  /* SIDE_SEA only */
  /* SIDE_DISCHARGE only; each may be NULL. */
  Expression *depth;   /* in x, y, t: used while the inflow is supercritical */
  Expression *profile; /* in zeta, x, y, t: the shape of the velocity, with a non-zero mean */
  bool is_whole;       /* the value is the flow through all its cells, in volume per time */

  int first, end; /* its cells, along the side */
  /* Of a side: its segments in rising order, or else the side itself. */
  const struct Side *parts;
  int part_count;
} Side;

typedef struct {
  char *name;
  double position[2];
  int cell[2]; /* the cell that holds it */
} Gauge;

typedef struct {
  Gauge site;
  Forcing flow; /* in t; volume per time */
} Source;

typedef struct {
  char *name;
  double *points; /* x and y of each in turn */
  int point_count;
} Section;

typedef struct CaseSource CaseSource; /* where each value came from */

typedef struct {
  Closure *closure;
  struct {
    double gravity, viscosity, tilt[2];
    double horizontal_viscosity;
    double slip_length;       /* infinite where Manning's law is the only stress at the bed */
    double normal_gravity;    /* g e_z */
    Expression *coriolis;     /* in x, y; NULL for none */
    Expression *infiltration; /* in x, y, t; NULL for none */
    Field manning;
    Field roughness; /* only with turbulence, and never with Manning's n */
    bool is_turbulent;
    Expression *rain;        /* in x, y, t; NULL for none */
    Expression *wind[2];     /* the same; both or neither */
    Hydrograph *rain_series; /* in place of `rain`, and never negative; NULL for none */
  } physics;
  Grid grid;
  Side sides[SIDE_COUNT];
  Source *sources;
  int source_count;
  struct {
    Expression *elevation; /* NULL, with no raster, for a flat bed at 0 */
    Raster *raster;
    bool nodata_is_wall, nodata_is_free;
    Sampling sampling;
    Expression *solid; /* in x, y; NULL for none */
  } bed;
  struct {
    Field depth, surface;
    Expression *velocity[2];
    char *snapshot;
  } initial;
  struct {
    int order;
    Flux flux;
    bool cuts_walls;
    bool implicit_friction;
    bool skips_dry, balances;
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
    char *mpi_hints; /* NULL for none */
    /* From output.times and output.interval: rising, in (0, time.end], ending on
     * time.end, with no two equal to within round-off. Empty where time.end is 0. */
    double *frame_times;
    int frame_count;
    bool snapshots, overwrite, maxima;
    Gauge *gauges;
    Section *sections;
    int gauge_count, section_count;
    long long gauge_steps, diagnostics_steps; /* 0: at frames only */
  } output;
  struct {
    long long steps; /* 0 for never */
    double minutes;  /* 0 for never */
    bool final;
  } checkpoint;
  bool restart;

  char **other_options; /* NULL-terminated: the words that belong to no key, for PETSc */
  char *notes;          /* lines on what was assumed, or has no effect; "" for none */
  char *warnings;       /* lines on what is legal but surely wrong; "" for none */
  char *resolved;       /* a case file that holds every value in force, and reads back the same */
  char *identity;       /* the lines "key: value" that a restart may not change */
  CaseSource *source;
} Case;

/* Raise SHOAL_BAD_INPUT about `key` ("grid.nx"). The message starts with the key and the file and
 * line, or the option, that gave its value. */
__attribute__((format(printf, 4, 5))) shoal_status case_reject(const Case *problem, const char *key,
                                                               shoal_error *error,
                                                               const char *format, ...);

/* Pass `status` on; if it is a failure, put that place before its message. */
shoal_status case_blame(const Case *problem, const char *key, shoal_status status,
                        shoal_error *error);

/* Raise SHOAL_BAD_INPUT about a flow or a source that lies on a wall or on NODATA. */
shoal_status case_reject_flow(const Case *problem, SideName side, shoal_error *error);
shoal_status case_reject_source(const Case *problem, const Source *source, shoal_error *error);

/* SHOAL_BAD_INPUT about `key` unless its raster covers the grid. */
shoal_status case_check_cover(const Case *problem, const char *key, const Raster *raster,
                              shoal_error *error);

const char *case_flux_name(const Case *problem);

/* The key that names a side: "boundary.west". */
const char *case_side_name(SideName side);

/* Whether the water outside is given: by a discharge, a level or a sea, or as a free fall. */
static inline bool side_is_given(const Side *side) {
  return side->kind != SIDE_PERIODIC && side->kind != SIDE_WALL && side->kind != SIDE_OUTFLOW;
}

static inline bool case_has_bed(const Case *problem) {
  return problem->bed.elevation || problem->bed.raster || problem->bed.solid;
}

/* Manning's n or the roughness length, whichever the case has. */
static inline Field case_roughness(const Case *problem) {
  return field_is_given(problem->physics.manning) ? problem->physics.manning
                                                  : problem->physics.roughness;
}

/* A bed or a tilt. */
bool case_has_slope(const Case *problem);

/* Whether a slope, rain, wind, a source or a side can set water moving from rest. */
bool case_is_forced(const Case *problem);

#endif
