/* Shoal inside another program: raise a block of water in a pond, and follow it as it spreads.
 *
 *   mpiexec -n 2 ./embed pond.yaml [-key value ...] */
#include <math.h>
#include <shoal/shoal.h>
#include <stdlib.h>

static void count_step(shoal_simulation *simulation, void *count) {
  (void)simulation;
  ++*(int *)count;
}

/* Each rank changes its own cells. */
static shoal_status raise_water(shoal_simulation *simulation, shoal_error *error) {
  const shoal_block block = shoal_get_block(simulation);
  double *depth = malloc(sizeof *depth * block.nx * block.ny);
  if (!depth) abort();
  shoal_status status = shoal_get_field(simulation, "h", depth, error);
  for (int j = 0; !status && j < block.ny; j++) {
    for (int i = 0; i < block.nx; i++) {
      const double x = block.x + i * block.dx, y = block.y + j * block.dy;
      if (fabs(x - 0.5) < 0.1 && fabs(y - 0.5) < 0.1) depth[j * block.nx + i] += 0.5;
    }
  }
  if (!status) status = shoal_set_field(simulation, "h", depth, error);
  free(depth);
  return status;
}

/* The depth is the first unknown of each cell in the TS's solution vector. */
static PetscErrorCode report(shoal_simulation *simulation, int steps) {
  const shoal_block block = shoal_get_block(simulation);
  Vec state;
  PetscReal sum, deepest;
  PetscCall(TSGetSolution(shoal_get_ts(simulation), &state));
  PetscCall(VecStrideNorm(state, 0, NORM_1, &sum));
  PetscCall(VecStrideMax(state, 0, NULL, &deepest));
  return PetscPrintf(PETSC_COMM_WORLD, "t = %.2f after %d steps: volume %.6f, deepest %.3f\n",
                     shoal_get_time(simulation), steps, sum * block.dx * block.dy, deepest);
}

int main(int argc, char **argv) {
  PetscCall(PetscInitializeNoArguments());
  const char *const *options = argc > 2 ? (const char *const *)argv + 2 : NULL;
  shoal_simulation *simulation;
  shoal_error error;
  int steps = 0;

  shoal_status status = shoal_create(PETSC_COMM_WORLD, argv[1], options, NULL, &simulation, &error);
  if (!status) status = raise_water(simulation, &error);
  if (!status) status = shoal_add_monitor(simulation, count_step, &steps, &error);
  for (int n = 0; !status && n <= 2; n++) {
    status = shoal_advance(simulation, 0.1 * n, &error);
    if (!status) PetscCall(report(simulation, steps));
  }
  if (status) PetscCall(PetscFPrintf(PETSC_COMM_WORLD, stderr, "embed: %s\n", error.message));

  shoal_destroy(simulation);
  PetscCall(PetscFinalize());
  return (int)status;
}
