#include "cli/analyze_findings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

/* Room for a changed state and for the two sides of an identity. */
typedef struct {
  double *state, *left, *right;
} Work;

static shoal_status find_speeds(const Request *request, const double *state, Findings *findings,
                                shoal_error *error) {
  TRY(shoal_model_speeds(request->model, request->gravity, state, request->angle, findings->speeds,
                         &findings->speed_count, error));
  bool real = true, complete = true;
  for (int i = 0; i < findings->speed_count; i++) {
    real = real && findings->speeds[i].imaginary == 0;
    complete = complete && findings->speeds[i].geometric == findings->speeds[i].algebraic;
  }
  findings->verdict = !real ? NOT_HYPERBOLIC : complete ? HYPERBOLIC : WEAKLY_HYPERBOLIC;
  return SHOAL_OK;
}

static double relative_difference(int size, const Work *work) {
  double difference = 0, largest = 0;
  for (int k = 0; k < size * size; k++) {
    difference = fmax(difference, fabs(work->left[k] - work->right[k]));
    largest = fmax(largest, fmax(fabs(work->left[k]), fabs(work->right[k])));
  }
  return difference / largest;
}

/* Multiply by T the `size` values that lie `stride` apart: turn the axes of each vector. */
static void rotate(int size, double angle, double *values, int stride) {
  const double c = cos(angle), s = sin(angle);
  for (int k = 1; k < size; k += 2) {
    const double x = values[k * stride], y = values[(k + 1) * stride];
    values[k * stride] = c * x + s * y;
    values[(k + 1) * stride] = c * y - s * x;
  }
}

/* T (cos A(U) + sin B(U)) T^-1 against A(T U). */
static shoal_status check_rotation(const Request *request, double angle, const Work *work,
                                   double *defect, shoal_error *error) {
  const int n = request->size;
  memcpy(work->state, request->state, (size_t)n * sizeof *work->state);
  TRY(shoal_model_matrix(request->model, request->gravity, work->state, angle, work->left, error));
  for (int k = 0; k < n; k++) rotate(n, angle, work->left + k, n);
  for (int k = 0; k < n; k++) rotate(n, angle, work->left + k * n, 1);
  rotate(n, angle, work->state, 1);
  TRY(shoal_model_matrix(request->model, request->gravity, work->state, 0, work->right, error));
  *defect = fmax(*defect, relative_difference(n, work));
  return SHOAL_OK;
}

/* G (M(U) + w.n I) G^-1 against M(G U), where M is the matrix of the direction n, and G adds
 * w = sqrt(g h) to state variable number `velocity`. */
static shoal_status check_boost(const Request *request, int velocity, const Work *work,
                                double *defect, shoal_error *error) {
  const int n = request->size;
  const double angle = request->angle, boost = sqrt(request->gravity * request->state[0]);
  double *left = work->left;
  memcpy(work->state, request->state, (size_t)n * sizeof *work->state);
  TRY(shoal_model_matrix(request->model, request->gravity, work->state, angle, left, error));
  for (int k = 0; k < n; k++) left[k * n + k] += boost * (velocity == 1 ? cos(angle) : sin(angle));
  for (int k = 0; k < n; k++) left[velocity * n + k] += boost * left[k];
  for (int k = 0; k < n; k++) left[k * n] -= boost * left[k * n + velocity];
  work->state[velocity] += boost;
  TRY(shoal_model_matrix(request->model, request->gravity, work->state, angle, work->right, error));
  *defect = fmax(*defect, relative_difference(n, work));
  return SHOAL_OK;
}

static shoal_status examine_state(const Request *request, const Work *work, Findings *findings,
                                  shoal_error *error) {
  TRY(shoal_model_matrix(request->model, request->gravity, request->state, request->angle,
                         findings->matrix, error));
  TRY(find_speeds(request, request->state, findings, error));
  /* At 0 the identity is empty and at 90 degrees it holds by symmetry, so go between them too. */
  const double angles[] = {request->angle, M_PI / 6, M_PI / 2};
  for (int i = 0; i < 3; i++)
    TRY(check_rotation(request, angles[i], work, &findings->rotational_defect, error));
  for (int velocity = 1; velocity <= 2; velocity++)
    TRY(check_boost(request, velocity, work, &findings->galilean_defect, error));
  return SHOAL_OK;
}

static shoal_status scan(const Request *request, double *state, Findings *findings,
                         shoal_error *error) {
  const ScanAxis *x = &request->x, *y = &request->y;
  findings->map = malloc((size_t)x->count * y->count);
  if (!findings->map) return FAIL_MEMORY(error);
  memcpy(state, request->state, (size_t)request->size * sizeof *state);
  for (int row = 0; row < y->count; row++) {
    for (int column = 0; column < x->count; column++) {
      state[x->variable] = scan_value(x, column);
      state[y->variable] = scan_value(y, row);
      TRY(find_speeds(request, state, findings, error));
      findings->map[row * x->count + column] = (unsigned char)findings->verdict;
    }
  }
  return SHOAL_OK;
}

shoal_status findings_create(const Request *request, Findings *findings, shoal_error *error) {
  const size_t n = (size_t)request->size;
  *findings = (Findings){.matrix = calloc(3 * n * n + n, sizeof(double)),
                         .speeds = calloc(n, sizeof(shoal_speed))};
  if (!findings->matrix || !findings->speeds) return FAIL_MEMORY(error);
  double *spare = findings->matrix + n * n;
  const Work work = {.left = spare, .right = spare + n * n, .state = spare + 2 * n * n};
  return request->x.count ? scan(request, work.state, findings, error)
                          : examine_state(request, &work, findings, error);
}

void findings_free(Findings *findings) {
  free(findings->matrix);
  free(findings->speeds);
  free(findings->map);
}
