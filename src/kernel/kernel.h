/* The numerical scheme on one rank's cells, a row at a time and in place. */
#ifndef SHOAL_KERNEL_KERNEL_H
#define SHOAL_KERNEL_KERNEL_H

#include "kernel/layout.h"
#include "model/closure.h"

enum { SHORT_ORDERS = 4 }; /* each N below this has a kernel of its own */

/* Water is thin below THIN_DEPTHS dry depths, or where sqrt(|a_0|^2 + |a_1|^2) exceeds THIN_FROUDE
 * sqrt(g h). It shoots where |a_0| exceeds SHOOTING_FROUDE sqrt(g h). */
#define THIN_DEPTHS 1e4
#define THIN_FROUDE 10.0
#define SHOOTING_FROUDE 2.0

/* What the step rule and the failure check need to know of the cells seen so far, lane by lane. */
typedef struct {
  double speed[2][MAX_LANES], least_depth[MAX_LANES];
  double total[MAX_LANES]; /* finite only if every value is */
} Tally;

/* A side of the domain that water can cross. Both arrays are discharges into the domain: by row on
 * the west and the east, and as [column][lane] on the south and the north. */
typedef struct {
  double *measured;      /* NULL where this side of the block is closed or a rank border */
  const double *imposed; /* NULL to leave the discharge to the scheme */
  bool is_outlet;        /* which lets no water in; needs `terrain` */
} Opening;

typedef struct {
  const Closure *closure;
  int order;         /* of the scheme, and the layout's number of ghost cells */
  double gravity;    /* g e_z */
  double spacing[2]; /* dx, dy */
  double dry_depth;
  double viscosity, slip; /* nu and nu / lambda */
  bool implicit;          /* of slip friction; Manning's always is */

  /* With `terrain` the scheme handles a bed, dry cells, rain and Manning friction. It then needs
   * `rise`: how far the bed of a cell lies above that of its west and of its south neighbour. */
  bool terrain;
  bool restrains_energy; /* see thin.h */
  Sheet state, rise;
  Sheet manning; /* g n^2 */
  Sheet rain;    /* times rain_factor, the rate */
  double rain_factor;
  Opening openings[4]; /* west, east, south, north */

  double dt;
  double top_speed[2]; /* that dt allows for; 0 in a direction with one cell */
  double courant;      /* no cell's speeds add up to more cells in a step */
  bool is_stage;       /* plain forward Euler: no predictor and no implicit friction */

  /* A sweep updates the rows [first_row, end_row), whose results go to `target`, as its rows
   * from 0 on; that may be the state itself. */
  int first_row, end_row;
  Sheet target;
  double *scratch; /* kernel_scratch_size doubles, aligned */

  /* Speeds below `speed_floor` may be left out of the tally, which saves their square roots. */
  double speed_floor[2];
  Tally tally;
  const double *upcoming; /* at first order, the cells to fetch while a call works on as many */
} Sweep;

typedef struct {
  /* Take in row y and finish row y - 1. Call it for y = first_row - 1, ..., end_row, with the rows
   * up to y + order - 1 stitched and their ghost cells set.
   *
   * It takes the columns [first, end), which at second order must be all of them. At first order a
   * row may come in stretches, as long as it stays a column behind the row below until that ends.
   */
  void (*advance)(Sweep *sweep, int y, int first, int end);
  /* Apply implicit friction over `duration` to row y of the state, and clean its thin cells. */
  void (*settle)(Sweep *sweep, int y, double duration);
  /* Add row y of the state to the tally. */
  void (*survey)(Sweep *sweep, int y);
  /* Raise the two fields of `maxima` to the depth and the mean speed in row y of the state. */
  void (*record)(const Sweep *sweep, int y, const Sheet *maxima);
  /* The first cell of row y that has a bore too strong for LLF on its west or south face, or -1.
   * Both rows must be stitched. */
  int (*find_bore)(const Sweep *sweep, int y);
  /* The bound on the speeds of one conserved state along an axis. */
  double (*speed)(const Sweep *sweep, const double *conserved, int axis);
} Kernel;

/* By family and N; lastly for any N. */
typedef const Kernel *KernelTable[2][SHORT_ORDERS + 1];

typedef struct {
  const char *name;
  int lanes;
  bool (*is_supported)(void);
  const KernelTable *kernels[2]; /* for LLF and for HLLC */
} InstructionSet;

/* Those compiled in, from the fastest to "portable"; NULL past the last. */
const InstructionSet *instruction_set(int index);

const Kernel *kernel_for(const InstructionSet *set, const Closure *closure, bool hllc);

/* Whether a rule of thin.h could act on level ground, in a state with these largest speeds and this
 * least depth. If not, `terrain` changes only the speed of a sweep, and its rounding. */
bool kernel_may_meet_thin_water(const Sweep *sweep, const double *speed, double least_depth);

size_t kernel_scratch_size(const Sheet *state);

void tally_reset(Tally *tally);

/* The largest speed along an axis. */
double tally_speed(const Tally *tally, int axis);

/* Friction and diffusion drive values toward zero, and subnormal numbers are a hundred times slower
 * on x86. Flush them between these two calls; the first returns what the second restores. */
unsigned kernel_enter(void);
void kernel_leave(unsigned saved);

#endif
