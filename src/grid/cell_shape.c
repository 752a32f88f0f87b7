#include "grid/cell_shape.h"

enum { SAMPLES_PER_FACE = 4, SAMPLES = 4 * SAMPLES_PER_FACE, BISECTIONS = 30 };

/* Faces are sampled just inside the cell, since an outline often lies exactly on one. */
static const double inset = 1e-6;

typedef struct {
  double at[2];
} Spot;

/* The cell's rim runs anticlockwise from the south-west corner, a face for each unit of `s`. */
static const SideName rim_faces[4] = {SOUTH, EAST, NORTH, WEST};

static Spot on_rim(double s) {
  const double t = s - floor(s);
  const Spot spots[4] = {{{t, 0}}, {{1, t}}, {{1 - t, 1}}, {{0, 1 - t}}};
  return spots[(int)s % 4];
}

typedef struct {
  IsSolid *is_solid;
  void *context;
} Ground;

static bool is_solid_at(Ground ground, Spot spot) {
  for (int axis = 0; axis < 2; axis++) spot.at[axis] = fmin(fmax(spot.at[axis], inset), 1 - inset);
  return ground.is_solid(ground.context, spot.at);
}

static double find_change(Ground ground, double low, double high, bool is_low_solid) {
  for (int n = 0; n < BISECTIONS; n++) {
    const double middle = (low + high) / 2;
    *(is_solid_at(ground, on_rim(middle)) == is_low_solid ? &low : &high) = middle;
  }
  return (low + high) / 2;
}

/* The open stretches of the rim, in order. */
typedef struct {
  double ends[SAMPLES][2];
  int count;
} Stretches;

static Stretches find_stretches(Ground ground) {
  Stretches open = {.count = 0};
  const bool first = is_solid_at(ground, on_rim(0));
  bool before = first;
  for (int n = 0; n < SAMPLES; n++) {
    const double low = (double)n / SAMPLES_PER_FACE, high = (n + 1.0) / SAMPLES_PER_FACE;
    const bool after = n + 1 < SAMPLES ? is_solid_at(ground, on_rim(high)) : first;
    if (!before || !after) {
      const double change = before != after ? find_change(ground, low, high, before) : 0;
      open.ends[open.count][0] = before ? change : low;
      open.ends[open.count++][1] = after ? change : high;
    }
    before = after;
  }
  return open;
}

/* Whether solid ground joins the middles of any two closed stretches. */
static bool is_divided(Ground ground, const Stretches *open) {
  Spot middles[SAMPLES];
  int count = 0;
  for (int n = 0; n < open->count; n++) {
    const double low = open->ends[n][1],
                 high = n + 1 < open->count ? open->ends[n + 1][0] : open->ends[0][0] + 4;
    if (low < high) middles[count++] = on_rim((low + high) / 2);
  }
  for (int a = 0; a < count; a++) {
    for (int b = 0; b < a; b++) {
      bool is_joined = true;
      for (int n = 1; is_joined && n < SAMPLES; n++) {
        const double *from = middles[a].at, *to = middles[b].at, t = (double)n / SAMPLES;
        is_joined = is_solid_at(
            ground, (Spot){{from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])}});
      }
      if (is_joined) return true;
    }
  }
  return false;
}

static double cross(Spot a, Spot b) { return a.at[0] * b.at[1] - a.at[1] * b.at[0]; }

CellShape cell_shape(IsSolid *is_solid, void *context) {
  const Ground ground = {is_solid, context};
  const Stretches open = find_stretches(ground);
  CellShape shape = {{0}, 0};
  if (is_divided(ground, &open)) return shape;
  for (int n = 0; n < open.count; n++) {
    const double low = open.ends[n][0], high = open.ends[n][1];
    const Spot end = on_rim(high), next = on_rim(open.ends[(n + 1) % open.count][0]);
    shape.open[rim_faces[(int)low]] += high - low;
    shape.area += (cross(on_rim(low), end) + cross(end, next)) / 2;
  }
  return shape;
}
