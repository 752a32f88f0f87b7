#include "run/memory.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/agree.h"
#include "base/number.h"
#include "base/ranks.h"
#include "sweep/sweep.h"

double memory_needed(const Case *problem, int vectors) {
  const double index_tables = 4, output_buffer = 1;
  const double doubles = sweep_doubles_per_cell(problem) + case_has_bed(problem) +
                         problem->bed.nodata_is_free + (case_roughness(problem).raster != NULL) +
                         (double)vectors * closure_fields(problem->closure) + index_tables +
                         output_buffer;
  const double ghosts = 2.0 * domain_ghosts(problem);
  return sizeof(double) * doubles * (problem->grid.cells[0] + 8 * ghosts) *
         (problem->grid.cells[1] + ghosts);
}

static double read_limit(const char *directory, const char *name) {
  char path[PATH_MAX + 64], text[32];
  snprintf(path, sizeof path, "%s/%s", directory, name);
  FILE *file = fopen(path, "r");
  if (!file) return INFINITY;
  double limit;
  const bool is_set = fscanf(file, "%31s", text) == 1 && number_parse(text, &limit);
  fclose(file);
  return is_set ? limit : INFINITY;
}

/* The tightest limit of this process's control groups, by which SLURM and containers ration. */
static double control_group_limit(void) {
  double limit = INFINITY;
  FILE *groups = fopen("/proc/self/cgroup", "r");
  char line[PATH_MAX - 64], directory[PATH_MAX];
  while (groups && fgets(line, sizeof line, groups)) {
    line[strcspn(line, "\n")] = '\0';
    const char *first_version = strstr(line, ":memory:");
    if (!first_version && strncmp(line, "0::", 3) != 0) continue;
    snprintf(directory, sizeof directory, "/sys/fs/cgroup%s%s", first_version ? "/memory" : "",
             first_version ? first_version + 8 : line + 3);
    for (char *end; (end = strrchr(directory, '/')); *end = '\0')
      limit = fmin(limit,
                   read_limit(directory, first_version ? "memory.limit_in_bytes" : "memory.max"));
  }
  if (groups) fclose(groups);
  return limit;
}

shoal_status memory_check(const Case *problem, int vectors, MPI_Comm comm, double *spare,
                          shoal_error *error) {
  const int size = ranks_count(comm);
  int sharing = 1;
  if (size > 1) {
    MPI_Comm node;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &sharing);
    MPI_Comm_free(&node);
  }

  double available =
      fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE), control_group_limit());
  struct rlimit own;
  if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
    available = fmin(available, (double)own.rlim_cur * sharing);
  const double needed = memory_needed(problem, vectors) / size * sharing, gibibyte = 1 << 30;
  *spare = available / needed - 1;
  ranks_reduce(spare, 1, MPI_DOUBLE, MPI_MIN, comm);
  shoal_status status = SHOAL_OK;
  if (needed > available)
    status = case_reject(
        problem, "grid.nx", error,
        "%d x %d cells need %s GiB of memory on a node that allows %s GiB; use more "
        "nodes, a smaller grid or a lower model.order",
        problem->grid.cells[0], problem->grid.cells[1], number_rounded(needed / gibibyte, 4).text,
        number_rounded(available / gibibyte, 4).text);
  return agree(comm, status, error);
}
