/* Under the wrong launcher each copy finds itself alone in MPI, though its environment speaks of
 * several. So does a task of a farm, or a serial run from a shell within a job step. Only the wrong
 * launcher starts the same command twice in one directory, so the copies look for each other there:
 * the first makes a folder named for the command, and each later one puts a file into it. */
#include "cli/guard.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/launcher.h"
#include "base/ranks.h"

/* The waits, for a second copy and then for all, are counted in ticks of 20 ms. */
enum { TICK = 20000, WAIT_FOR_ONE = 100, WAIT_FOR_ALL = 500 };

typedef enum { ALONE, FIRST_OF_SEVERAL, LATER, UNKNOWN } Meeting;

/* FNV-1a, with the end of the text. */
static uint64_t hash_on(uint64_t hash, const char *text) {
  do hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
  while (*text++);
  return hash;
}

static uint64_t hash_command(int argc, char **argv) {
  uint64_t hash = 0xCBF29CE484222325U;
  for (int n = 1; n < argc; n++) hash = hash_on(hash, argv[n]);
  return hash;
}

static long count_files(const char *folder, bool removes) {
  DIR *listing = opendir(folder);
  if (!listing) return 0;
  long count = 0;
  for (const struct dirent *entry; (entry = readdir(listing));) {
    if (entry->d_name[0] == '.') continue;
    if (removes) unlinkat(dirfd(listing), entry->d_name, 0);
    count++;
  }
  closedir(listing);
  return count;
}

static void clear_away(const char *folder) {
  for (int tick = 0; tick < WAIT_FOR_ONE; tick++) {
    count_files(folder, true);
    if (rmdir(folder) == 0 || errno == ENOENT) return;
    usleep(TICK);
  }
}

/* A listing may be stale on a network file system, but rmdir fails if anybody has come. */
static Meeting receive(const char *folder, long copies) {
  for (int tick = 0; tick < WAIT_FOR_ALL && count_files(folder, false) < copies - 1; tick++) {
    if (tick == WAIT_FOR_ONE && (rmdir(folder) == 0 || errno == ENOENT)) return ALONE;
    usleep(TICK);
  }
  return FIRST_OF_SEVERAL;
}

/* Whether the first copy answered, by clearing the folder away. A copy that ended before that might
 * have the launcher kill the first before it has spoken. */
static bool is_answered(const char *card) {
  for (int tick = 0; tick < WAIT_FOR_ALL + WAIT_FOR_ONE; tick++) {
    const int file = open(card, O_RDONLY | O_CLOEXEC);
    if (file < 0) return true;
    close(file);
    usleep(TICK);
  }
  return false;
}

static Meeting meet(const char *folder, Launcher launcher) {
  char card[96];
  snprintf(card, sizeof card, "%s/%ld", folder, launcher.rank);
  for (int attempt = 0; attempt < 3; attempt++) {
    if (mkdir(folder, 0777) == 0) return receive(folder, launcher.size);
    if (errno != EEXIST) break;
    const int file = open(card, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0) continue;
    close(file);
    if (is_answered(card)) return LATER;
    clear_away(folder); /* a launch that was killed has left it */
  }
  return UNKNOWN;
}

static bool has_copies(uint64_t command) {
  static const char *const variables[] = {"SLURM_JOB_ID", "SLURM_STEP_ID", "PETSC_OPTIONS"};
  const Launcher launcher = launcher_find();
  if (launcher.size <= 1) return false;
  for (size_t n = 0; n < sizeof variables / sizeof *variables; n++) {
    const char *value = getenv(variables[n]);
    command = hash_on(command, value ? value : "");
  }
  char folder[64];
  snprintf(folder, sizeof folder, ".shoal-launch-%016" PRIx64, command);
  const Meeting meeting = meet(folder, launcher);
  if (meeting == FIRST_OF_SEVERAL || (meeting == UNKNOWN && launcher.rank == 0))
    fprintf(stderr,
            "shoal: %s started %ld copies, but each sees only 1 rank: it is the wrong launcher "
            "for the MPI that shoal is linked to. Use %s, or srun with that MPI's plugin "
            "(--mpi=pmi2 for MPICH, --mpi=pmix for Open MPI). If each is meant as a run of its "
            "own, set SHOAL_SERIAL=1\n",
            launcher.name, launcher.size, SHOAL_MPIEXEC);
  if (meeting == FIRST_OF_SEVERAL) clear_away(folder);
  return meeting != ALONE;
}

static bool ranks_differ(uint64_t command) {
  uint64_t common[] = {command, ~command};
  ranks_reduce(common, 2, MPI_UINT64_T, MPI_BAND, MPI_COMM_WORLD);
  if (common[0] == ~common[1]) return false;
  if (ranks_own(MPI_COMM_WORLD) == 0)
    fprintf(stderr,
            "shoal: the %d ranks of one run were given different cases or options. If each is "
            "meant as a run of its own, set SHOAL_SERIAL=1\n",
            ranks_count(MPI_COMM_WORLD));
  return true;
}

bool guard_refuses(int argc, char **argv) {
  const uint64_t command = hash_command(argc, argv);
  return ranks_count(MPI_COMM_WORLD) > 1 ? ranks_differ(command) : has_copies(command);
}
