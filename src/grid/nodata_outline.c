#include "grid/nodata_outline.h"

#include <stdlib.h>

#include "base/agree.h"

/* A step in a staircase is spread over about the root of this many cells. */
enum { SWEEPS = 64 };

typedef struct {
  int at[2];
} Centre;

static Centre moved(Centre centre, int axis, int cells) {
  centre.at[axis] += cells;
  return centre;
}

static size_t index_of(const NodataOutline *outline, Centre centre) {
  return padded_index(outline->domain, centre.at[0], centre.at[1]);
}

static bool is_gap(const NodataOutline *outline, Centre centre) {
  return isnan(outline->elevation[index_of(outline, centre)]);
}

static bool differ(const NodataOutline *outline, Centre a, Centre b) {
  return is_gap(outline, a) != is_gap(outline, b);
}

/* How far the outline is from a centre, on its link in the `direction` -1 or 1 along an axis. */
static double reach(const NodataOutline *outline, Centre centre, int axis, int direction) {
  const double *crossings = outline->crossings[axis];
  return direction > 0 ? crossings[index_of(outline, moved(centre, axis, 1))]
                       : 1 - crossings[index_of(outline, centre)];
}

/* Whether the outline turns round a centre, within the square of centres that lies in the two
 * `directions` from it. Where it could turn round either pair, NODATA stays connected. */
static bool turns_round(const NodataOutline *outline, Centre centre, const int *directions) {
  const Centre beside = moved(centre, 0, directions[0]);
  return differ(outline, centre, beside) &&
         differ(outline, centre, moved(centre, 1, directions[1])) &&
         (!is_gap(outline, centre) || !is_gap(outline, moved(beside, 1, directions[1])));
}

/* Whether such a turn is a right angle: no stair follows it on either side. */
static bool is_sharp(const NodataOutline *outline, Centre centre, const int *directions) {
  const int dx = directions[0], dy = directions[1];
  return differ(outline, centre, moved(moved(centre, 0, dx), 1, dy)) &&
         differ(outline, centre, moved(moved(centre, 0, dx), 1, -dy)) &&
         differ(outline, centre, moved(moved(centre, 0, -dx), 1, dy));
}

/* The outline's next crossing, to one `side` of the link that starts at `low`. */
typedef struct {
  double along, away;
  bool is_past_corner;
} Crossing;

static Crossing next_crossing(const NodataOutline *outline, Centre low, int axis, int side) {
  for (int end = 0; end < 2; end++) {
    const Centre centre = moved(low, axis, end);
    int directions[2];
    directions[axis] = 1 - 2 * end;
    directions[1 - axis] = side;
    if (turns_round(outline, centre, directions))
      return (Crossing){end, reach(outline, centre, 1 - axis, side),
                        is_sharp(outline, centre, directions)};
  }
  return (Crossing){reach(outline, moved(low, 1 - axis, side), axis, 1), 1, false};
}

/* Halfway to the straight line between its neighbours, but clear of the centres. */
static double slide(const NodataOutline *outline, Centre low, int axis) {
  const Crossing a = next_crossing(outline, low, axis, -1),
                 b = next_crossing(outline, low, axis, 1);
  if (a.is_past_corner || b.is_past_corner) return 0.5;
  const double straight = (a.along * b.away + b.along * a.away) / (a.away + b.away), clear = 0.02;
  return (reach(outline, low, axis, 1) + fmin(fmax(straight, clear), 1 - clear)) / 2;
}

static shoal_status tighten(NodataOutline *outline, const Padding *padding, double **spare,
                            shoal_error *error) {
  const int *cells = outline->domain->block.cells;
  for (int sweep = 0; sweep < 2 * SWEEPS; sweep++) {
    const int axis = sweep % 2;
    double *next = *spare;
    for (int y = 0; y < cells[1]; y++) {
      for (int x = 0; x < cells[0]; x++) {
        const Centre high = {{x, y}}, low = moved(high, axis, -1);
        if (differ(outline, low, high)) next[index_of(outline, high)] = slide(outline, low, axis);
      }
    }
    *spare = outline->crossings[axis];
    outline->crossings[axis] = next;
    TRY(padding_fill(padding, next, error));
  }
  return SHOAL_OK;
}

shoal_status nodata_outline_create(NodataOutline *outline, const Padding *padding,
                                   const double *elevation, shoal_error *error) {
  const Domain *domain = padding->domain;
  const size_t size = padded_size(domain);
  *outline = (NodataOutline){domain, elevation, {NULL, NULL}};
  double *spare = calloc(size, sizeof *spare);
  for (int axis = 0; axis < 2; axis++) {
    double *crossings = outline->crossings[axis] = malloc(size * sizeof *crossings);
    for (size_t n = 0; crossings && n < size; n++) crossings[n] = 0.5;
  }
  const bool is_made = spare && outline->crossings[0] && outline->crossings[1];
  shoal_status status = agree(domain->comm, is_made ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (!status && is_made) status = tighten(outline, padding, &spare, error);
  free(spare);
  return status;
}

void nodata_outline_destroy(NodataOutline *outline) {
  for (int axis = 0; axis < 2; axis++) free(outline->crossings[axis]);
}

bool nodata_outline_encloses(const NodataOutline *outline, const int *cell, const double *point) {
  /* Seen from the cell's own centre, in the square of centres that holds the point. */
  const Centre own = {{cell[0], cell[1]}};
  const int toward[2] = {point[0] < 0.5 ? -1 : 1, point[1] < 0.5 ? -1 : 1};
  const double away[2] = {fabs(point[0] - 0.5), fabs(point[1] - 0.5)};
  int outside = -1; /* whether the rest of the square is NODATA, if a corner is cut off */
  for (int corner = 0; corner < 4; corner++) {
    const int far[2] = {corner % 2, corner / 2};
    const Centre centre = moved(moved(own, 0, far[0] * toward[0]), 1, far[1] * toward[1]);
    const int directions[2] = {far[0] ? -toward[0] : toward[0], far[1] ? -toward[1] : toward[1]};
    if (!turns_round(outline, centre, directions)) continue;
    if (is_sharp(outline, centre, directions)) return is_gap(outline, own);
    double share = 0;
    for (int axis = 0; axis < 2; axis++)
      share += fabs(far[axis] - away[axis]) / reach(outline, centre, axis, directions[axis]);
    if (share < 1) return is_gap(outline, centre);
    outside = !is_gap(outline, centre);
  }
  if (outside >= 0) return outside;
  for (int axis = 0; axis < 2; axis++) {
    if (!differ(outline, own, moved(own, axis, toward[axis]))) continue;
    const double near = reach(outline, own, axis, toward[axis]),
                 far = reach(outline, moved(own, 1 - axis, toward[1 - axis]), axis, toward[axis]);
    return is_gap(outline, own) == (away[axis] < near + (far - near) * away[1 - axis]);
  }
  return is_gap(outline, own);
}
