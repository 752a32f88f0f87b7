/* mpiexec -n P shoal-step-cost ROUNDS STEPS -- CASE [-key value ...] -- CASE [-key value ...] ...
 *
 * Time the steps of several cases and a memcpy of each one's state. They take turns, round after
 * round, so that all see the same machine. Prints a JSON list with the seconds of a step and of a
 * memcpy in each round; on several ranks nothing is copied. A case may start with
 *
 *   library PATH   to run in another build's libshoal
 *   alone          to run on rank 0 while the others sleep
 *   apart          to run on every rank as a run of its own
 *   paced   as apart, but with a barrier after each step
 *
 * or be "floor", an instruction set and one of memory, arithmetic, divider and all, for a loop of
 * floors.h. */
#include <math.h>
#include <petscdm.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "floors.h"
#include "library.h"

enum { MAX_CASES = 32, MAX_ROUNDS = 100 };

typedef struct {
  Library library;
  shoal_simulation *simulation; /* NULL on a rank that has no part in it */
  FloorParts floor;             /* or 0 */
  bool is_paced;
  Floor *floor_seconds;
  size_t bytes;
  long long first_step, last_step; /* of those being timed */
  double start, end, dt, last_time;
  double step[MAX_ROUNDS], copy[MAX_ROUNDS];
} Trial;

static void require(bool condition, const char *message) {
  if (condition) return;
  fprintf(stderr, "shoal-step-cost: %s\n", message);
  MPI_Abort(MPI_COMM_WORLD, 1);
  exit(1);
}

static void watch(shoal_simulation *simulation, void *context) {
  Trial *trial = context;
  if (trial->is_paced) MPI_Barrier(MPI_COMM_WORLD);
  const long long step = trial->library.get_steps(simulation);
  if (step == trial->first_step) trial->start = MPI_Wtime();
  if (step == trial->last_step) trial->end = MPI_Wtime();
  if (step <= trial->last_step) trial->dt = trial->library.get_time(simulation) - trial->last_time;
  trial->last_time = trial->library.get_time(simulation);
}

/* The first step warms the caches, and the last few, which land on a time, are not timed either. */
static double time_steps(Trial *trial, int steps) {
  trial->first_step = trial->library.get_steps(trial->simulation) + 1;
  trial->last_step = trial->first_step + steps;
  shoal_error error;
  for (long long left;
       (left = trial->last_step - trial->library.get_steps(trial->simulation)) > 0;) {
    const double time = trial->library.get_time(trial->simulation);
    require(!trial->library.advance(trial->simulation, time + (1.05 * (double)left + 2) * trial->dt,
                                    &error),
            error.message);
    require(trial->library.get_time(trial->simulation) > time, "the case ended too soon");
  }
  return (trial->end - trial->start) / steps;
}

static double time_copy(size_t bytes) {
  enum { COPIES = 3 };
  void *(*volatile copy)(void *, const void *, size_t) = memcpy;
  char *from = malloc(bytes), *to = malloc(bytes);
  require(from && to, "out of memory");
  copy(to, memset(from, 1, bytes), bytes);
  const double start = MPI_Wtime();
  for (int n = 0; n < COPIES; n++) copy(to, from, bytes);
  const double seconds = (MPI_Wtime() - start) / COPIES;
  free(from);
  free(to);
  return seconds;
}

/* A barrier that leaves the core idle. */
static void sleep_until_all_arrive(void) {
  MPI_Request request;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;)
    usleep(1000);
  MPI_Barrier(MPI_COMM_WORLD);
}

static void open_floor(Trial *trial, const char *set, const char *name) {
  if (!strcmp(set, "portable")) trial->floor_seconds = floor_portable;
#ifdef __x86_64__
  if (!strcmp(set, "avx2")) trial->floor_seconds = floor_avx2;
  if (!strcmp(set, "avx512")) trial->floor_seconds = floor_avx512;
#endif
  const char *const names[] = {[FLOOR_MEMORY] = "memory",
                               [FLOOR_ARITHMETIC] = "arithmetic",
                               [FLOOR_DIVIDER] = "divider",
                               [FLOOR_ALL] = "all"};
  for (int parts = 0; parts <= FLOOR_ALL; parts++)
    if (names[parts] && !strcmp(name, names[parts])) trial->floor = parts;
  require(trial->floor && trial->floor_seconds, "no such floor");
  trial->bytes = FLOOR_STATE_BYTES;
}

static void open_trial(Trial *trial, int number, int rank, char **words, int count) {
  if (count > 2 && !strcmp(words[0], "floor")) {
    open_floor(trial, words[1], words[2]);
    return;
  }
  const bool is_other = count > 2 && !strcmp(words[0], "library");
  require(library_open(&trial->library, is_other ? words[1] : NULL), "cannot load that library");
  if (is_other) {
    words += 2;
    count -= 2;
  }
  trial->is_paced = !strcmp(words[0], "paced");
  const bool is_alone = !strcmp(words[0], "alone"),
             is_serial = is_alone || trial->is_paced || !strcmp(words[0], "apart");
  if (is_alone && rank != 0) return;
  char directory[64];
  snprintf(directory, sizeof directory, "step_cost_%d_%d", number, is_serial ? rank : 0);
  const char *options[256] = {"-output_directory", directory, "-output_overwrite",
                              "-output_snapshots", "false"};
  require(count < 250, "too many options");
  for (int n = is_serial + 1; n < count; n++) options[4 + n - is_serial] = words[n];
  shoal_error error;
  require(!trial->library.create(is_serial ? MPI_COMM_SELF : MPI_COMM_WORLD, words[is_serial],
                                 options, NULL, &trial->simulation, &error) &&
              !trial->library.add_monitor(trial->simulation, watch, trial, &error),
          error.message);

  /* Asking for the DM fixes the division, and only one rank needs the size of its state. */
  int ranks;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  PetscInt unknowns = 1;
  if (ranks == 1)
    require(!DMGetBlockSize(trial->library.get_dm(trial->simulation), &unknowns), "no DM");
  if (!is_other) shoal_allow_balancing(trial->simulation);
  const shoal_block block = trial->library.get_block(trial->simulation);
  trial->bytes = sizeof(double) * block.nx * block.ny * unknowns;
  /* Feel for the size of a step, with ever longer stretches until one takes several. */
  trial->last_step = 1 << 30;
  for (double time = 1e-7; trial->dt == 0 || trial->dt > trial->last_time / 4;
       time *= 2) /* NOLINT: no count */
    require(!trial->library.advance(trial->simulation, time, &error), error.message);
  trial->dt *= 2;
}

static void print_rounds(const char *name, const double *seconds, int rounds) {
  printf("\"%s\": [", name);
  for (int round = 0; round < rounds; round++) printf("%s%.6e", round ? ", " : "", seconds[round]);
  printf("]");
}

int main(int argc, char **argv) {
  if (PetscInitializeNoArguments()) return 1;
  int rank, ranks, count = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  require(argc > 4, "usage: ROUNDS STEPS -- CASE [-key value ...] -- CASE ...");
  const int rounds = (int)strtol(argv[1], NULL, 10), steps = (int)strtol(argv[2], NULL, 10);
  require(rounds > 0 && rounds <= MAX_ROUNDS && steps > 0,
          "ROUNDS is 1 to 100, and STEPS at least 1");

  static Trial trials[MAX_CASES];
  for (int first = 4, end; first < argc; first = end + 1, count++) {
    for (end = first; end < argc && strcmp(argv[end], "--") != 0;) end++;
    require(count < MAX_CASES && end > first, "too many cases, or an empty one");
    open_trial(&trials[count], count, rank, argv + first, end - first);
  }
  for (int round = 0; round < rounds; round++) {
    for (Trial *trial = trials; trial < trials + count; trial++) {
      sleep_until_all_arrive();
      if (!trial->bytes) continue;
      trial->step[round] =
          trial->floor ? trial->floor_seconds(trial->floor, steps) : time_steps(trial, steps);
      if (ranks == 1) trial->copy[round] = time_copy(trial->bytes);
    }
  }
  for (int n = 0; n < count; n++) {
    MPI_Allreduce(MPI_IN_PLACE, trials[n].step, rounds, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (trials[n].simulation) trials[n].library.destroy(trials[n].simulation);
    if (rank != 0) continue;
    printf("%s{", n ? " " : "[");
    print_rounds("step", trials[n].step, rounds);
    printf(", ");
    print_rounds("copy", trials[n].copy, rounds);
    printf("}%s\n", n + 1 < count ? "," : "]");
  }
  return PetscFinalize() ? 1 : 0;
}
