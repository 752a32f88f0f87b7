/* A period is halved until the expression's enclosure shows each piece to be smooth, or too short
 * to matter. Gauss's rule then integrates each piece. */
#include "expression/forcing.h"

#include <float.h>
#include <math.h>

#include "base/error.h"

bool forcing_varies(Forcing forcing) {
  return forcing.hydrograph ||
         (forcing.expression && expression_uses(forcing.expression, VARIABLE_T));
}

Period period_at(double time) { return (Period){time, time, NAN}; }

typedef struct {
  double roughness; /* of a piece that counts as smooth */
  double share;     /* of the integral's bound that a rough piece may leave in doubt */
} Accuracy;

static const Accuracy for_mean = {0.2, 1e-14}, for_peak = {1, 1e-3};

/* On [-1, 1], from the middle outward, with weights that add up to 1. */
typedef struct {
  int count;
  double nodes[3], weights[3];
} GaussRule;

static const GaussRule *rule_for(Enclosure piece, bool is_smooth) {
  static const GaussRule one = {1, {0}, {1}},
                         three = {3, {0, 0.7745966692414834}, {4.0 / 9, 5.0 / 18}},
                         five = {5,
                                 {0, 0.5384693101056831, 0.906179845938664},
                                 {64.0 / 225, 0.23931433524968324, 0.11846344252809454}};
  if (piece.degree <= 1 || !is_smooth) return &one;
  return piece.degree <= 5 || (piece.degree == NO_POLYNOMIAL && piece.roughness < 0.01) ? &three
                                                                                        : &five;
}

static void add_nodes(Quadrature *quadrature, Interval piece, const GaussRule *rule) {
  const double half = (piece.high - piece.low) / 2,
               share =
                   (piece.high - piece.low) / (quadrature->period.end - quadrature->period.start);
  for (int k = -rule->count / 2; k <= rule->count / 2; k++) {
    const int n = quadrature->count++, m = k < 0 ? -k : k;
    quadrature->times[n] = piece.low + half + (k < 0 ? -half : half) * rule->nodes[m];
    quadrature->weights[n] = share * rule->weights[m];
  }
}

/* Longer pieces are halved first, so that the nodes are spread evenly if they run out, as the
 * result then says. */
static bool place_nodes(Quadrature *quadrature, Point low, Point high, Accuracy accuracy) {
  enum { MAX_WAITING = MAX_NODES / 5 };
  const Period period = quadrature->period;
  Interval waiting[MAX_WAITING];
  waiting[0] = (Interval){period.start, period.end};
  Box box = {.x = {low.x, high.x}, .y = {low.y, high.y}};
  /* Bounds on the integral: of the pieces that are done, and of those being halved. */
  double done = 0, halved = 0, negligible = 0;
  bool is_resolved = true;
  quadrature->count = 0;
  for (int taken = 0, made = 1, round_end = 1; taken < made; taken++) {
    if (taken == round_end) {
      negligible = isfinite(done + halved) ? accuracy.share * (done + halved) : 0;
      halved = 0;
      round_end = made;
    }
    box.t = waiting[taken % MAX_WAITING];
    const Enclosure piece = expression_enclose(quadrature->forcing.expression, &box);
    const double duration = box.t.high - box.t.low, middle = box.t.low + duration / 2;
    const bool is_smooth = piece.roughness <= accuracy.roughness;
    const bool is_done = is_smooth ||
                         (piece.range.high - piece.range.low) * duration <= negligible ||
                         duration <= 2 * DBL_EPSILON * period.end;
    *(is_done ? &done : &halved) += fmax(-piece.range.low, piece.range.high) * duration;
    if (taken == 0 && is_smooth && !isnan(period.instant)) {
      quadrature->times[0] = period.instant;
      quadrature->weights[quadrature->count++] = 1;
    } else if (is_done || quadrature->count + 5 * (made - taken + 1) > MAX_NODES) {
      add_nodes(quadrature, box.t, rule_for(piece, is_smooth || !is_done));
      is_resolved = is_resolved && is_done;
    } else {
      waiting[made++ % MAX_WAITING] = (Interval){box.t.low, middle};
      waiting[made++ % MAX_WAITING] = (Interval){middle, box.t.high};
    }
  }
  return is_resolved;
}

static void start(Quadrature *quadrature, Forcing forcing, Period period, Point low, Point high,
                  Accuracy accuracy) {
  quadrature->forcing = forcing;
  quadrature->period = period;
  quadrature->is_known = false;
  quadrature->is_uniform =
      !forcing.expression || !expression_uses(forcing.expression, VARIABLE_X | VARIABLE_Y);
  quadrature->is_shared = true;
  quadrature->count = 1;
  quadrature->times[0] = period.start;
  quadrature->weights[0] = 1;
  if (!forcing.expression || !forcing_varies(forcing) || !(period.end > period.start)) return;
  /* Where a feature moves, nodes that serve every point are many more than each point needs. */
  enum { MAX_SHARED = 256 };
  quadrature->is_shared =
      (place_nodes(quadrature, low, high, accuracy) && quadrature->count <= MAX_SHARED) ||
      quadrature->is_uniform;
}

void quadrature_start(Quadrature *quadrature, Forcing forcing, Period period, Point low,
                      Point high) {
  start(quadrature, forcing, period, low, high, for_mean);
}

shoal_status quadrature_mean(Quadrature *quadrature, Point point, double least, double *mean,
                             shoal_error *error) {
  const Forcing forcing = quadrature->forcing;
  if (!quadrature->is_known) {
    const Period period = quadrature->period;
    quadrature->known =
        forcing.hydrograph ? hydrograph_mean(forcing.hydrograph, period.start, period.end) : 0;
    if (!quadrature->is_shared) place_nodes(quadrature, point, point, for_mean);
    for (int n = 0; forcing.expression && n < quadrature->count; n++) {
      double value;
      point.t = quadrature->times[n];
      TRY(expression_evaluate(forcing.expression, point, least, &value, error));
      quadrature->known += quadrature->weights[n] * value;
    }
  }
  quadrature->is_known = quadrature->is_uniform;
  *mean = quadrature->known;
  return SHOAL_OK;
}

void quadrature_start_peak(Quadrature *quadrature, Forcing forcing, Period period, Point low,
                           Point high) {
  start(quadrature, forcing, period, low, high, for_peak);
}

double quadrature_peak(Quadrature *quadrature, Point point) {
  const Forcing forcing = quadrature->forcing;
  const Period period = quadrature->period;
  if (quadrature->is_known) return quadrature->known;
  double peak = forcing.expression ? -INFINITY : 0;
  if (forcing.hydrograph) peak = hydrograph_peak(forcing.hydrograph, period.start, period.end);
  if (!quadrature->is_shared) place_nodes(quadrature, point, point, for_peak);
  for (int n = 0; forcing.expression && n < quadrature->count + 2; n++) {
    point.t = n < quadrature->count    ? quadrature->times[n]
              : n == quadrature->count ? period.start
                                       : period.end;
    const double value = expression_value(forcing.expression, point);
    if (isfinite(value)) peak = fmax(peak, value);
  }
  quadrature->is_known = quadrature->is_uniform;
  return quadrature->known = peak;
}
