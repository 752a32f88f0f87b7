/* The profile is replaced by polynomials on panels, which are halved until the polynomial's last
 * Legendre coefficients are negligible; each polynomial is then projected exactly. The samples
 * include both ends of a panel, so a jump cannot hide beside one. */
#include "expression/projection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "model/fields.h"
#include "model/legendre.h"

enum {
  DEGREE = 16,
  SAMPLES = DEGREE + 1,
  TAIL = 4,
  MAX_NODES = (MAX_ORDER + DEGREE) / 2 + 1,
  MAX_PANELS = 4096,
  MAX_HALVINGS = 200
};

/* Relative to the profile's size: what rounding leaves in a coefficient, and the error past which
 * a profile is refused. */
static const double noise = 1e-14, worst_error = 1e-6;

struct Projection {
  int order, node_count;
  double samples[SAMPLES];
  double basis[SAMPLES][SAMPLES];              /* [coefficient][sample] */
  double transform[SAMPLES][SAMPLES];          /* its inverse, [sample][coefficient] */
  double nodes[MAX_NODES], weights[MAX_NODES]; /* exact for degree N + DEGREE */
  /* The last profile in zeta alone, which most often serves every cell, and its moments. */
  char *shape;
  double shape_moments[MAX_ORDER + 1];
};

typedef struct {
  double low, width;
  double series[SAMPLES]; /* in the panel's own Legendre basis */
  double size, misfit;    /* the largest sample, and an estimate of the series' error */
} Panel;

Projection *projection_create(int order) {
  Projection *projection = calloc(1, sizeof *projection);
  if (!projection) return NULL;
  projection->order = order;
  projection->node_count = (order + DEGREE) / 2 + 1;
  gauss_rule(projection->node_count, projection->nodes, projection->weights);
  double weights[SAMPLES];
  lobatto_rule(SAMPLES, projection->samples, weights);
  for (int i = 0; i < SAMPLES; i++) {
    double phi[SAMPLES];
    legendre_basis(DEGREE, projection->samples[i], phi);
    for (int k = 0; k < SAMPLES; k++) {
      projection->basis[k][i] = phi[k];
      /* Under Lobatto's rule the last polynomial has the norm 1/n, not 1/(2n + 1). */
      projection->transform[i][k] = phi[k] * weights[i] * (k < DEGREE ? 2 * k + 1 : DEGREE);
    }
  }
  return projection;
}

void projection_destroy(Projection *projection) {
  if (projection) free(projection->shape);
  free(projection);
}

static double series_value(const Panel *panel, double position) {
  double phi[SAMPLES], value = 0;
  legendre_basis(DEGREE, position, phi);
  for (int k = DEGREE; k >= 0; k--) value += panel->series[k] * phi[k];
  return value;
}

static void add_product(const double matrix[SAMPLES][SAMPLES], const double *vector, double sign,
                        double *sum) {
  double product[SAMPLES] = {0};
  for (int i = 0; i < SAMPLES; i++)
    for (int k = 0; k < SAMPLES; k++) product[k] += matrix[i][k] * vector[i];
  for (int k = 0; k < SAMPLES; k++) sum[k] += sign * product[k];
}

/* A lone sample that is not finite, as log(zeta) has at the bed, takes its neighbour's value. */
static shoal_status fit(const Projection *projection, Expression *profile, Point point,
                        Panel *panel, shoal_error *error) {
  double values[SAMPLES];
  for (int i = 0; i < SAMPLES; i++) {
    point.zeta = panel->low + panel->width * projection->samples[i];
    values[i] = expression_value(profile, point);
    if (i > 0 && !isfinite(values[i]) && !isfinite(values[i - 1]))
      TRY(expression_evaluate(profile, point, -INFINITY, &values[i], error));
  }
  panel->size = panel->misfit = 0;
  for (int i = 0; i < SAMPLES; i++) {
    if (!isfinite(values[i])) values[i] = values[i > 0 ? i - 1 : 1];
    if (fabs(values[i]) > panel->size) panel->size = fabs(values[i]);
  }
  /* The second pass fits what the first left, which removes the rounding of the weights. */
  double series[SAMPLES] = {0};
  add_product(projection->transform, values, 1, series);
  add_product(projection->basis, series, -1, values);
  add_product(projection->transform, values, 1, series);
  for (int k = SAMPLES - TAIL; k < SAMPLES; k++) panel->misfit += fabs(series[k]) / TAIL;
  memcpy(panel->series, series, sizeof series);
  return SHOAL_OK;
}

/* Look between the samples for a thin layer or jet: closely where one look serves every cell. */
static void probe(Expression *profile, Point point, Panel *panel) {
  if (!expression_may_be_sharp(profile)) return;
  const bool varies = expression_uses(profile, VARIABLE_X | VARIABLE_Y | VARIABLE_T);
  const int count = (int)(panel->width * (varies ? 64 : 1024));
  for (int i = 0; i < count; i++) {
    const double position = (i + 0.5) / count;
    point.zeta = panel->low + panel->width * position;
    const double misfit = fabs(expression_value(profile, point) - series_value(panel, position));
    if (misfit > 10 * noise * panel->size) panel->misfit = fmax(panel->misfit, misfit);
  }
}

static void add_panel(const Projection *projection, const Panel *panel, double *moments) {
  if (panel->width == 1) {
    for (int j = 0; j <= projection->order && j <= DEGREE; j++)
      moments[j] = fabs(panel->series[j]) > noise * panel->size ? panel->series[j] : 0;
    return;
  }
  double phi[MAX_ORDER + 1];
  for (int i = 0; i < projection->node_count; i++) {
    const double node = projection->nodes[i];
    const double share = panel->width * projection->weights[i] * series_value(panel, node);
    legendre_basis(projection->order, panel->low + panel->width * node, phi);
    for (int j = 0; j <= projection->order; j++) moments[j] += (2 * j + 1) * share * phi[j];
  }
}

static bool is_resolved(const Panel *panel, double allowed) {
  return panel->misfit <= noise * panel->size || panel->misfit * panel->width <= allowed;
}

static shoal_status integrate(const Projection *projection, Expression *profile, Point point,
                              double tolerance, double *moments, bool *converged,
                              shoal_error *error) {
  struct {
    double low, width;
  } pending[MAX_HALVINGS + 2];
  pending[0].low = 0;
  pending[0].width = 1;
  memset(moments, 0, (projection->order + 1) * sizeof *moments);
  *converged = false;
  double scale = 0;
  for (int count = 1, fitted = 0; count > 0; fitted++) {
    if (fitted == MAX_PANELS) return SHOAL_OK;
    count--;
    Panel panel = {.low = pending[count].low, .width = pending[count].width};
    TRY(fit(projection, profile, point, &panel, error));
    /* The floor stops the search in a profile that is the small difference of terms near 1. */
    scale = fmax(fmax(scale, 0.01), panel.size * panel.width);
    if (is_resolved(&panel, tolerance * scale)) probe(profile, point, &panel);
    const bool can_halve = panel.width > fmax(ldexp(panel.low, -45), ldexp(1, -MAX_HALVINGS));
    if (is_resolved(&panel, (can_halve ? tolerance : worst_error) * scale)) {
      add_panel(projection, &panel, moments);
      continue;
    }
    if (!can_halve) return SHOAL_OK;
    for (int half = 1; half >= 0; half--, count++) {
      pending[count].width = panel.width / 2;
      pending[count].low = panel.low + half * panel.width / 2;
    }
  }
  *converged = true;
  for (int j = 0; j <= projection->order; j++) *converged &= isfinite(moments[j]) != 0;
  return SHOAL_OK;
}

static shoal_status project(const Projection *projection, Expression *profile, Point point,
                            double *moments, shoal_error *error) {
  /* The later tolerances are for a formula whose own rounding errors exceed the first. */
  const double tolerances[] = {1e-15, 1e-12, 1e-9};
  for (int attempt = 0; attempt < 3; attempt++) {
    bool converged;
    TRY(integrate(projection, profile, point, tolerances[attempt], moments, &converged, error));
    if (converged) return SHOAL_OK;
  }
  return expression_reject(profile, point, ~(unsigned)VARIABLE_ZETA,
                           "cannot be integrated over zeta; it has a pole or varies too fast",
                           error);
}

static bool remember_shape(Projection *projection, Expression *shape) {
  if (projection->shape && !strcmp(projection->shape, expression_canonical(shape))) return true;
  free(projection->shape);
  shoal_error unused;
  const shoal_status status =
      project(projection, shape, (Point){0}, projection->shape_moments, &unused);
  projection->shape = status == SHOAL_OK ? strdup(expression_canonical(shape)) : NULL;
  return projection->shape != NULL;
}

shoal_status projection_apply(Projection *projection, Expression *profile, Point point,
                              double *moments, shoal_error *error) {
  if (!expression_uses(profile, VARIABLE_ZETA)) {
    memset(moments, 0, (projection->order + 1) * sizeof *moments);
    return expression_evaluate(profile, point, -INFINITY, &moments[0], error);
  }
  Expression *amplitude, *shape = expression_shape(profile, &amplitude);
  if (shape && remember_shape(projection, shape)) {
    const double factor = amplitude ? expression_value(amplitude, point) : 1;
    bool is_finite = true;
    for (int j = 0; j <= projection->order; j++) {
      moments[j] = factor * projection->shape_moments[j] + 0.0;
      is_finite &= isfinite(moments[j]) != 0;
    }
    if (is_finite) return SHOAL_OK;
  }
  return project(projection, profile, point, moments, error);
}

shoal_status projection_shape(Projection *projection, Expression *profile, Point point,
                              double *shape, shoal_error *error) {
  TRY(projection_apply(projection, profile, point, shape, error));
  double size = 0;
  for (int j = 0; j <= projection->order; j++) size += fabs(shape[j]);
  if (fabs(shape[0]) <= 1e-9 * size)
    return expression_reject(profile, point, ~(unsigned)VARIABLE_ZETA,
                             "has the mean 0 over zeta, so it can carry no discharge", error);
  for (int j = projection->order; j >= 0; j--) shape[j] /= shape[0];
  return SHOAL_OK;
}
