/* What the scheme is told of a case and of a step. */
#ifndef SHOAL_PHYSICS_PARAMETERS_H
#define SHOAL_PHYSICS_PARAMETERS_H

#include "model/closure.h"

enum { SHORT_ORDERS = 4 }; /* each N below this has a kernel of its own */

/* Water is thin below THIN_DEPTHS dry depths, or where sqrt(|a_0|^2 + |a_1|^2) exceeds THIN_FROUDE
 * sqrt(g h). It is strongly supercritical where |a_0| exceeds SHOOTING_FROUDE sqrt(g h). */
#define THIN_DEPTHS 1e4
#define THIN_FROUDE 10.0
#define SHOOTING_FROUDE 2.0

/* The supply of a cell that loses all its water in every step. */
#define OUTLET_SUPPLY (-1e100)

/* What a cell has gained in a step from each coefficient of sinks.h. */
enum { GAIN_SUPPLY, GAIN_INFILTRATION, GAIN_COUNT };

/* A slip length so short that the velocity at the bed is round-off. */
#define NO_SLIP_LENGTH 1e-30

/* The coefficients of the sources that vary from cell to cell. */
typedef enum {
  COEFFICIENT_ROUGHNESS, /* g n^2, or the roughness length under the log law */
  COEFFICIENT_RAIN,      /* times the step's rain_factor, the depth added per unit time */
  COEFFICIENT_WIND_X,    /* times the step's wind_factor, the stress on the surface */
  COEFFICIENT_WIND_Y,
  COEFFICIENT_CORIOLIS,
  COEFFICIENT_INFILTRATION, /* times the step's infiltration_factor, the depth lost per unit time */
  COEFFICIENT_SUPPLY,       /* the depth that point sources add per unit time; see sinks.h */
  COEFFICIENT_COUNT
} Coefficient;

/* The parabolic eddy viscosity of turbulence.h. */
typedef struct {
  bool is_on;
  bool is_log_law; /* and not Manning's */
  double deficit;  /* K_N */
} Turbulence;

typedef struct {
  const Closure *closure;
  bool second_order;
  double gravity;    /* g e_z */
  double spacing[2]; /* dx, dy */
  double dry_depth;
  double viscosity, slip; /* nu and nu / lambda */
  bool is_no_slip;
  bool implicit;         /* of slip friction; Manning's always is */
  bool restrains_energy; /* see thin.h */
  Turbulence turbulence;
  bool has_field_sources; /* turbulence, wind, rotation, those of sinks.h, or sections */
  double horizontal_viscosity;
  bool is_cut; /* by walls */
} Physics;

static inline bool needs_wide_kernel(const Physics *physics) {
  return physics->is_cut || physics->horizontal_viscosity > 0;
}

typedef struct {
  double dt;
  double top_speed[2]; /* that dt allows for; 0 in a direction with one cell */
  double courant;      /* no cell's speeds add up to more cells in a step */
  double rain_factor, wind_factor[2], infiltration_factor;
  bool is_stage; /* plain forward Euler: no predictor and no implicit sources */
  bool terrain;  /* whether there may be a bed, thin water or a Coefficient */
} Step;

#endif
