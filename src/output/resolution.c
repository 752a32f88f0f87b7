#include "output/resolution.h"

#include <math.h>

#include "model/complex_speeds.h"

/* Finding a cell's speeds costs less than 5 N^2 of its steps. So the share of the cells that are
 * tested is kept to 3% of the work since the last output time, or to about a millisecond. */
static double sampling_rate(const Case *problem, long long steps) {
  const double n = problem->closure->order,
               cells = (double)problem->grid.cells[0] * problem->grid.cells[1];
  return n < 2 ? 1 : fmax(0.03 * (double)steps / (5 * n * n), fmax(3e4 / (n * n * n), 2) / cells);
}

/* Multiples of the golden ratio spread the sample evenly, whatever the ranks. */
static bool is_sampled(const Domain *domain, int x, int y, double rate) {
  const uint64_t cell = (uint64_t)(domain->block.first[1] + y) * domain->problem->grid.cells[0] +
                        domain->block.first[0] + x;
  return (double)(cell * 0x9e3779b97f4a7c15U >> 11) < rate * 0x1p53;
}

static void add_energies(const Case *problem, const double *q, Resolution *sum) {
  const Closure *closure = problem->closure;
  double shear = 0, tail = 0;
  for (int i = closure->order; i >= 1; i--) {
    const double alpha = q[field_of(i, 0)], beta = q[field_of(i, 1)];
    shear += closure->norms[i] * (alpha * alpha + beta * beta);
    if (i > closure->order - tail_length(closure->order)) tail = shear;
  }
  exact_sum_add(&sum->shear, shear / q[0]);
  exact_sum_add(&sum->tail, tail / q[0]);
  exact_sum_add(&sum->bulk, (q[1] * q[1] + q[2] * q[2]) / (2 * q[0]) +
                                problem->physics.normal_gravity * q[0] * q[0]);
}

Resolution resolution_measure(const RunState *run, long long steps) {
  const Case *problem = run->problem;
  const double rate = sampling_rate(problem, steps);
  Resolution sum = {0};
  for (int y = 0; y < run->domain->block.cells[1]; y++) {
    for (int x = 0; x < run->domain->block.cells[0]; x++) {
      double cell[MAX_UNKNOWNS];
      sweep_read_conserved(run->sweep, x, y, cell);
      if (cell[0] <= problem->scheme.dry_depth) continue;
      add_energies(problem, cell, &sum);
      if (!is_swme(problem->closure) || !is_sampled(run->domain, x, y, rate)) continue;
      sweep_read_cell(run->sweep, x, y, cell);
      sum.sampled_cells++;
      sum.complex_cells +=
          spectrum_is_complex(problem->closure, problem->physics.normal_gravity, cell);
    }
  }
  exact_sum_carry(&sum.shear);
  exact_sum_carry(&sum.tail);
  exact_sum_carry(&sum.bulk);
  return sum;
}

double resolution_complex_share(const Resolution *resolution) {
  return resolution->sampled_cells > 0
             ? (double)resolution->complex_cells / (double)resolution->sampled_cells
             : NAN;
}

/* Moments below 1e-8 sqrt(g h + u^2) may be round-off, which has any spectrum. */
double resolution_tail_share(const Resolution *resolution) {
  const double shear = exact_sum_value(resolution->shear);
  return shear > 1e-16 * exact_sum_value(resolution->bulk)
             ? exact_sum_value(resolution->tail) / shear
             : 0;
}

/* However fast it is, a film with no slip has only h |u|^2 / 5 in its shear, and a linear profile
 * h |u|^2 / 3. Moments that run away have about h |u|^2. */
bool resolution_shear_dominates(const Resolution *resolution) {
  return exact_sum_value(resolution->shear) > exact_sum_value(resolution->bulk);
}
