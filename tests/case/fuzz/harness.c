/* Any bytes must be taken or refused as bad input, and a case that is taken must read back from
 * its resolved form. */
#include "harness.h"

#include <limits.h>
#include <sanitizer/lsan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "case/describe.h"
#include "case/load.h"
#include "grid/initial.h"

long accepted[READER_COUNT];

enum { INPUT, BASE, RESOLVED, FILE_COUNT };
static char directory[PATH_MAX / 2], paths[FILE_COUNT][PATH_MAX];
static shoal_error error;

static void require(bool holds, const char *property) {
  if (holds) return;
  fprintf(stderr, "broken: %s\nlast message: %s\ninput: %s\n", property, error.message,
          paths[INPUT]);
  abort();
}

static bool is_taken(shoal_status status) {
  require(status == SHOAL_OK || (status == SHOAL_BAD_INPUT && error.message[0]),
          "a failure is bad input, with a message");
  return status == SHOAL_OK;
}

static void write_file(int which, const void *bytes, size_t size) {
  unlink(paths[which]); /* far faster than truncating, on ext4 */
  FILE *file = fopen(paths[which], "wb");
  require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "files are written");
}

static void finish(void) {
  for (int k = 0; k < FILE_COUNT; k++) unlink(paths[k]);
  rmdir(directory);
  __lsan_disable(); /* Open MPI leaks here */
  MPI_Finalize();
  __lsan_enable();
}

static void start(void) {
  static const char base[] = "boundary: {all: wall}\ninitial: {h: 1}\ntime: {end: 1}\n";
  __lsan_disable(); /* MPI keeps what it allocates here */
  MPI_Init(NULL, NULL);
  __lsan_enable();
  const char *temporary = getenv("TMPDIR");
  snprintf(directory, sizeof directory, "%s/shoal-fuzz-XXXXXX", temporary ? temporary : "/tmp");
  require(mkdtemp(directory), "a directory is made");
  for (int k = 0; k < FILE_COUNT; k++) snprintf(paths[k], PATH_MAX, "%s/%d.txt", directory, k);
  write_file(BASE, base, strlen(base));
  atexit(finish);
}

static void ignore_row(void *context, int field, int row, const double *values) {
  (void)context, (void)field, (void)row, (void)values;
}

static bool fields_are_taken(const Case *problem) {
  enum { SIDE = 3 };
  Block corner;
  for (int axis = 0; axis < 2; axis++) {
    const int cells = problem->grid.cells[axis];
    corner.cells[axis] = cells < SIDE ? cells : SIDE;
    corner.first[axis] = cells - corner.cells[axis];
  }
  double bed[SIDE * SIDE];
  if (!is_taken(fields_bed(problem, MPI_COMM_SELF, corner, bed, &error))) return false;
  corner.cells[0] = corner.cells[1] = 1;
  return is_taken(fields_initial(problem, MPI_COMM_SELF, corner, bed, ignore_row, NULL, &error));
}

static void try_case(int reader, const char *path, const char *const *options) {
  Case *problem, *again;
  if (!is_taken(case_load(MPI_COMM_SELF, path, options, &problem, &error))) return;
  accepted[reader] += fields_are_taken(problem);
  write_file(RESOLVED, problem->resolved, strlen(problem->resolved));
  /* Only an option can give a name that is not UTF-8, which YAML cannot hold. */
  if (!strstr(problem->resolved, "\\uFFFD")) {
    require(!case_load(MPI_COMM_SELF, paths[RESOLVED], NULL, &again, &error) &&
                !strcmp(again->resolved, problem->resolved) &&
                !case_match_identity(again, problem->identity, &error),
            "the resolved case reads back the same");
    case_destroy(again);
  }
  case_destroy(problem);
}

static void try_options(char *text) {
  const char *words[64] = {0};
  for (int k = 0; k < 63 && text && *text; k++) words[k] = strsep(&text, "\n");
  try_case(AS_OPTIONS, paths[BASE], words);
}

static void try_raster(size_t size) {
  Raster raster;
  const bool is_open = is_taken(raster_open(&raster, paths[INPUT], NULL, MPI_COMM_SELF, &error));
  const int *cells = raster.header.grid.cells;
  /* A small sparse TIFF may rightly stand for more cells than there is time to average. */
  const bool is_small = (double)cells[0] * cells[1] < 1e6;
  raster_close(&raster);
  if (!is_open || !is_small) return;
  static const char *const samplings[] = {"centre", "mean", "crests"};
  const char *options[] = {"-bed_file",
                           paths[INPUT],
                           "-bed_nodata",
                           size % 2 ? "wall" : "error",
                           "-bed_sampling",
                           samplings[size % 3],
                           "-grid_nx",
                           "5",
                           NULL};
  try_case(AS_RASTER, paths[BASE], options);
}

static void try_hydrograph(const uint8_t *data, size_t size) {
  Hydrograph *hydrograph;
  if (!is_taken(hydrograph_parse("input", (const char *)data, size, &hydrograph, &error))) return;
  accepted[AS_HYDROGRAPH]++;
  hydrograph_mean(hydrograph, -1, 100);
  hydrograph_destroy(hydrograph);
}

/* A mutated path must not lead a reader to a device or to someone's files. */
static bool may_name_other_files(const char *text) {
  return strpbrk(text, "/\\") &&
         (strcasestr(text, "file") || strcasestr(text, "csv") || strcasestr(text, "snapshot"));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (!directory[0]) start();
  /* A damaged HDF5 file would test that library, not these readers. */
  if (memmem(data, size, "\x89HDF", 4)) return 0;
  char *text = calloc(size + 1, 1), *end = text;
  if (!text) abort();
  for (size_t k = 0; k < size; k++)
    if (data[k]) *end++ = (char)data[k];
  write_file(INPUT, data, size);
  if (!may_name_other_files(text)) {
    try_case(AS_CASE, paths[INPUT], NULL);
    if (*text == '-') try_options(text);
  }
  CoordinateSystem system = {.is_geographic = false};
  accepted[AS_COORDINATE_SYSTEM] += coordinate_system_read(&system, text);
  free(text);
  try_raster(size);
  try_hydrograph(data, size);
  return 0;
}
