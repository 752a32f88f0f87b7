#include "grid/division.h"

#include <stdlib.h>
#include <string.h>

#include "base/agree.h"

typedef struct {
  const Domain *domain;
  const Load *loads;
  int count;
  double growth;
  int64_t *work_before[2]; /* of all the columns, or rows, before an index */
  int64_t *work_of_rank;
  Division trial;
} Search;

static int64_t work_in(Block block, int weight) {
  return block_is_empty(block) ? 0 : (int64_t)block.cells[0] * block.cells[1] * weight;
}

int64_t loads_total(const Load *loads, int count) {
  int64_t work = 0;
  for (int n = 0; n < count; n++) work += work_in(loads[n].block, loads[n].weight);
  return work;
}

static void sum_along(const Search *search, int axis) {
  const int cells = search->domain->problem->grid.cells[axis];
  int64_t *work = search->work_before[axis];
  for (const Load *load = search->loads; load < search->loads + search->count; load++)
    for (int n = 1; n <= load->block.cells[axis]; n++)
      work[load->block.first[axis] + n] += (int64_t)load->weight * load->block.cells[1 - axis];
  MPI_Allreduce(MPI_IN_PLACE, work, cells + 1, MPI_INT64_T, MPI_SUM, search->domain->comm);
  for (int n = 0; n < cells; n++) work[n + 1] += work[n];
}

/* Give each block in turn as much as `most` work allows. Returns whether they reach the end. */
static bool try_cuts(const Search *search, int axis, int64_t most) {
  const Division *trial = &search->trial;
  const int cells = search->domain->problem->grid.cells[axis], ranks = trial->ranks[axis],
            shortest = PetscMin(2 * search->domain->ghosts, cells / ranks);
  const double growth = trial->ranks[1 - axis] > 1 ? sqrt(search->growth) : search->growth;
  const double longest = ceil(growth * cells / ranks);
  const int64_t *before = search->work_before[axis];
  int first = 0;
  for (int rank = 0; rank < ranks; rank++) {
    const int limit = (int)fmin(first + longest, cells - (ranks - 1 - rank) * shortest);
    int end = first + shortest;
    while (end < limit && before[end + 1] - before[first] <= most) end++;
    trial->lengths[axis][rank] = end - first;
    first = end;
  }
  return first == cells;
}

static void cut_axis(const Search *search, int axis) {
  int64_t low = 0, high = search->work_before[axis][search->domain->problem->grid.cells[axis]];
  while (low < high) {
    const int64_t middle = low + (high - low) / 2;
    if (try_cuts(search, axis, middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  try_cuts(search, axis, high);
}

static void share_load(const Search *search, const Load *load) {
  const Division *trial = &search->trial;
  Block block = {{0, 0}, {0, 0}};
  for (int j = 0; j < trial->ranks[1]; j++, block.first[1] += block.cells[1]) {
    block.cells[1] = (int)trial->lengths[1][j];
    if (block_overlap(block, load->block).cells[1] <= 0) continue;
    block.first[0] = 0;
    for (int i = 0; i < trial->ranks[0]; i++, block.first[0] += block.cells[0]) {
      block.cells[0] = (int)trial->lengths[0][i];
      search->work_of_rank[j * trial->ranks[0] + i] +=
          work_in(block_overlap(block, load->block), load->weight);
    }
  }
}

static int64_t most_work(const Search *search, int size) {
  memset(search->work_of_rank, 0, size * sizeof *search->work_of_rank);
  for (int n = 0; n < search->count; n++) share_load(search, &search->loads[n]);
  MPI_Allreduce(MPI_IN_PLACE, search->work_of_rank, size, MPI_INT64_T, MPI_SUM,
                search->domain->comm);
  int64_t most = 0;
  for (int rank = 0; rank < size; rank++) most = PetscMax(most, search->work_of_rank[rank]);
  return most;
}

/* Cuts that suit each axis alone leave a diagonal river to the ranks on the diagonal. Strips do
 * not, but have longer halos; so every shape of the ranks' grid is tried. */
static void find_best(Search *search, Division *best, int size) {
  const Domain *domain = search->domain;
  for (int axis = 0; axis < 2; axis++) sum_along(search, axis);
  double least = INFINITY;
  for (int px = 1; px <= size; px++) {
    const double halo = domain_halo_cost(domain->problem, px, size / px);
    if (size % px != 0 || isinf(halo) || (domain->has_given_ranks && px != domain->ranks[0]))
      continue;
    search->trial.ranks[0] = px;
    search->trial.ranks[1] = size / px;
    for (int axis = 0; axis < 2; axis++) cut_axis(search, axis);
    search->trial.most_work = most_work(search, size);
    const double cost = (double)search->trial.most_work + 2 * WEIGHT_OF_A_SWEPT_CELL * halo;
    if (cost >= least) continue;
    least = cost;
    const Division beaten = *best;
    *best = search->trial;
    search->trial = beaten;
  }
}

shoal_status division_propose(Division *division, const Domain *domain, const Load *loads,
                              int count, double growth, shoal_error *error) {
  const int size = domain->ranks[0] * domain->ranks[1];
  Search search = {domain, loads, count, growth, .work_of_rank = calloc(size, sizeof(int64_t))};
  *division = (Division){0};
  bool is_made = search.work_of_rank;
  for (int axis = 0; axis < 2; axis++) {
    search.work_before[axis] = calloc(domain->problem->grid.cells[axis] + 1, sizeof(int64_t));
    search.trial.lengths[axis] = calloc(size, sizeof(PetscInt));
    division->lengths[axis] = calloc(size, sizeof(PetscInt));
    is_made = is_made && search.work_before[axis] && search.trial.lengths[axis] &&
              division->lengths[axis];
  }
  const shoal_status status = agree(domain->comm, is_made ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (!status && is_made) find_best(&search, division, size);
  division_destroy(&search.trial);
  for (int axis = 0; axis < 2; axis++) free(search.work_before[axis]);
  free(search.work_of_rank);
  return status;
}

void division_destroy(Division *division) {
  for (int axis = 0; axis < 2; axis++) free(division->lengths[axis]);
}
