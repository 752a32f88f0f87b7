/* Speeds and their multiplicities.
 *
 * In axes that are turned to the direction and move with the mean flow, the matrix is block
 * triangular: the normal unknowns (h, hu, h alpha_i) do not feel the transverse ones (hv, h
 * beta_i). Each block is solved alone, in units of the largest alpha_i, so that slow speeds stay
 * apart however weak the shear is. Eigenvalues whose error bounds overlap count as one speed. */
#include "model/spectrum.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "model/lapack.h"
#include "model/matrix.h"

/* The backward error of a block and its eigensolver, relative to its norm. */
static const double ROUND_OFF = 8 * DBL_EPSILON;
/* First-order error bounds mean nothing at a multiple eigenvalue, so they are cut off here. */
static const double LARGEST_ERROR = 1e-4;
/* Below this alpha^2 / (g h), neglecting the gravity waves costs the slow speeds less accuracy than
 * sharing a matrix with them. */
static const double WEAK_SHEAR = 1e-11;

typedef struct {
  double complex value;
  double error;
  int cluster;
} Root;

typedef struct {
  int size, root_count;
  double unit;                /* of speed */
  double gh;                  /* in that unit */
  double weakness;            /* max alpha_i^2 / (g h + max alpha_i^2) */
  double state[MAX_UNKNOWNS]; /* at rest, with the largest |alpha_i| and |beta_i| each 1 or 0 */
  double *matrix;             /* at that state, without gravity */
  void *work;                 /* room for 3 size^2 doubles */
  Root roots[MAX_UNKNOWNS];
} Problem;

static double entry(const Problem *problem, int row, int column) {
  return problem->matrix[row * problem->size + column];
}

/* The beta_i enter only the block below the diagonal, linearly, so their scale is free too. */
static void normalise(Problem *problem, const Closure *closure, double gh, const double *rotated) {
  const int end =
      closure->family->is_linearised && closure->order > 1 ? FIELD_COUNT(1) : problem->size;
  double largest[2] = {0, 0}; /* beta, alpha */
  for (int k = 3; k < end; k++) largest[k % 2] = fmax(largest[k % 2], fabs(rotated[k]));
  if (largest[1] < 1e-100 * sqrt(gh)) largest[1] = 0;
  for (int k = 3; k < end; k++)
    problem->state[k] = largest[k % 2] > 0 ? rotated[k] / largest[k % 2] : 0;
  problem->unit = largest[1] > 0 ? largest[1] : sqrt(gh);
  problem->gh = gh / problem->unit / problem->unit;
  problem->weakness = largest[1] > 0 ? 1 / (1 + problem->gh) : 0;
}

static void add_root(Problem *problem, double complex value, double error) {
  problem->roots[problem->root_count] = (Root){value, error, problem->root_count};
  problem->root_count++;
}

/* The eigenvalues of the block of unknowns first, first + 2, ..., where -1 stands for h. */
static shoal_status solve_block(Problem *problem, int first, double neglected, shoal_error *error) {
  enum { MOST = MAX_ORDER + 2 };
  const int n = (problem->size - first + 1) / 2, work_size = 4 * MOST;
  if (n == 0) return SHOAL_OK;
  double *block = problem->work, *left = block + n * n, *right = left + n * n;
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      const int row = first + 2 * i, column = first + 2 * j;
      block[i * n + j] = entry(problem, row < 0 ? 0 : row, column < 0 ? 0 : column);
    }
  }
  if (first < 0) block[n] += problem->gh;

  double real[MOST], imaginary[MOST], scale[MOST], condition[MOST], unused[MOST], work[4 * MOST];
  double norm;
  int low, high, integer_work, info;
  dgeevx_("B", "V", "V", "E", &n, block, &n, real, imaginary, left, &n, right, &n, &low, &high,
          scale, &norm, condition, unused, work, &work_size, &integer_work, &info, 1, 1, 1, 1);
  if (info) return FAIL(error, SHOAL_INTERNAL_ERROR, "LAPACK's dgeevx failed with code %d", info);
  const double backward = ROUND_OFF * fmax(norm, 1) + neglected;
  for (int i = 0; i < n; i++)
    add_root(problem, real[i] + imaginary[i] * I, fmin(backward / condition[i], LARGEST_ERROR));
  return SHOAL_OK;
}

/* In the unknowns d(h alpha_i) - 2 alpha_i dh, the moments feel the gravity waves through one
 * column. Returns its largest entry. That is zero for all but swme and beta-hswme at N = 2. */
static double gravity_coupling(const Problem *problem) {
  double largest = 0;
  for (int row = 3; row < problem->size; row += 2) {
    double sum = entry(problem, row, 0), magnitude = fabs(sum);
    for (int k = 3; k < problem->size; k += 2) {
      const double term = 2 * entry(problem, row, k) * problem->state[k];
      sum += term;
      magnitude += fabs(term);
    }
    if (fabs(sum) > ROUND_OFF * fmax(magnitude, 1)) largest = fmax(largest, fabs(sum));
  }
  return largest;
}

static shoal_status solve_normal(Problem *problem, shoal_error *error) {
  const double coupling = gravity_coupling(problem);
  if (coupling > 0 && problem->weakness > WEAK_SHEAR) return solve_block(problem, -1, 0, error);
  double square = problem->gh + entry(problem, 1, 0);
  for (int k = 3; k < problem->size; k += 2) square += 2 * entry(problem, 1, k) * problem->state[k];
  const double wave = sqrt(square);
  add_root(problem, -wave, ROUND_OFF * wave);
  add_root(problem, wave, ROUND_OFF * wave);
  return solve_block(problem, 3, coupling * problem->weakness, error);
}

static void join_clusters(Problem *problem) {
  Root *roots = problem->roots;
  for (int i = 0; i < problem->size; i++) {
    for (int j = 0; j < i; j++) {
      const int from = roots[i].cluster, to = roots[j].cluster;
      if (from == to || cabs(roots[i].value - roots[j].value) > roots[i].error + roots[j].error)
        continue;
      for (int k = 0; k <= i; k++) {
        if (roots[k].cluster == from) roots[k].cluster = to;
      }
    }
  }
}

/* The nullity of the matrix less `value`, which is known to within `spread`. In a slow wave dh and
 * d(hu) are small by the factor `weakness`; scaling them by it makes every entry of order one. */
static shoal_status count_eigenvectors(const Problem *problem, double complex value, double spread,
                                       int *count, shoal_error *error) {
  const int n = problem->size, work_size = 3 * MAX_UNKNOWNS, one = 1;
  double complex *shifted = problem->work, work[3 * MAX_UNKNOWNS], unused;
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      const double scale = i > 0 && j < 2 ? problem->weakness : 1;
      shifted[i * n + j] = scale * (entry(problem, i, j) - (i == j ? value : 0));
    }
  }
  shifted[n] += 1 - problem->weakness;

  double singular[MAX_UNKNOWNS], real_work[5 * MAX_UNKNOWNS];
  int info;
  zgesvd_("N", "N", &n, &n, shifted, &n, singular, &unused, &one, &unused, &one, work, &work_size,
          real_work, &info, 1, 1);
  if (info) return FAIL(error, SHOAL_INTERNAL_ERROR, "LAPACK's zgesvd failed with code %d", info);
  *count = 1;
  while (*count < n && singular[n - 1 - *count] <= 1e-12 * singular[0] + 4 * spread) ++*count;
  return SHOAL_OK;
}

/* Leaves speed->algebraic 0 if no root is in the cluster. */
static shoal_status describe_cluster(const Problem *problem, int cluster, shoal_speed *speed,
                                     shoal_error *error) {
  double complex mean = 0;
  double spread = 0, least_error = INFINITY;
  int members = 0, vectors = 1;
  for (int i = 0; i < problem->size; i++) {
    if (problem->roots[i].cluster != cluster) continue;
    mean += problem->roots[i].value;
    least_error = fmin(least_error, problem->roots[i].error);
    members++;
  }
  if (members > 1) {
    mean /= members;
    for (int i = 0; i < problem->size; i++) {
      if (problem->roots[i].cluster == cluster)
        spread = fmax(spread, cabs(problem->roots[i].value - mean));
    }
    TRY(count_eigenvectors(problem, mean, spread, &vectors, error));
  }
  const double real = fabs(creal(mean)) <= fmin(least_error, ROUND_OFF) ? 0 : creal(mean);
  const double imaginary = fabs(cimag(mean)) <= least_error ? 0 : cimag(mean);
  *speed = (shoal_speed){real, imaginary, members, vectors < members ? vectors : members};
  return SHOAL_OK;
}

static int compare_speeds(const void *first, const void *second) {
  const shoal_speed *a = first, *b = second;
  if (a->real != b->real) return a->real < b->real ? -1 : 1;
  return (a->imaginary > b->imaginary) - (a->imaginary < b->imaginary);
}

static shoal_status solve(Problem *problem, shoal_speed *speeds, int *count, shoal_error *error) {
  TRY(solve_normal(problem, error));
  TRY(solve_block(problem, 2, 0, error));
  join_clusters(problem);
  for (int cluster = 0; cluster < problem->size; cluster++) {
    shoal_speed speed;
    TRY(describe_cluster(problem, cluster, &speed, error));
    if (speed.algebraic > 0) speeds[(*count)++] = speed;
  }
  qsort(speeds, (size_t)*count, sizeof *speeds, compare_speeds);
  return SHOAL_OK;
}

shoal_status spectrum_speeds(const Closure *closure, double gravity, const double *state,
                             double angle, shoal_speed *speeds, int *count, shoal_error *error) {
  *count = 0;
  Problem problem = {.size = closure_fields(closure)};
  double rotated[MAX_UNKNOWNS];
  state_rotate(closure->order, state, angle, rotated);
  normalise(&problem, closure, gravity * state[0], rotated);

  const size_t entries = (size_t)problem.size * problem.size;
  double *memory = malloc(4 * entries * sizeof *memory);
  if (!memory) return FAIL_MEMORY(error);
  problem.work = memory;
  problem.matrix = memory + 3 * entries;
  closure_matrix(closure, 0, problem.state, 0, problem.matrix);
  const shoal_status status = solve(&problem, speeds, count, error);
  free(memory);

  for (int i = 0; i < *count; i++) {
    speeds[i].real = rotated[1] + problem.unit * speeds[i].real;
    speeds[i].imaginary *= problem.unit;
  }
  return status;
}
