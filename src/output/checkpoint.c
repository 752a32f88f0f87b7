#include "output/checkpoint.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/agree.h"
#include "case/describe.h"
#include "formats/hdf5_file.h"
#include "formats/version.h"
#include "output/checksum.h"
#include "output/directory.h"

/* 64-bit words, of which each rank has a share. */
typedef struct {
  Budget budget;
  uint64_t bed_checksum, roughness_checksum, state_checksum;
} Sums;

/* What a checkpoint holds beside its planes, the times of its snapshots and its texts. */
typedef struct {
  Clock clock;
  Ledger ledger;
  Sums sums;
  long long has_maxima;
  Flux flux;         /* from the identity */
  Warnings warnings; /* an attribute of text for each that the run has had */
} Header;

typedef enum { REAL, INTEGER, BITS } WordKind;

/* Each is an attribute of 64-bit words. */
static const struct {
  const char *name;
  WordKind kind;
  size_t offset, words;
} members[] = {
    {"time", REAL, offsetof(Header, clock.time), 1},
    {"time_lag", REAL, offsetof(Header, clock.lag), 1},
    {"last_dt", REAL, offsetof(Header, clock.last_dt), 1},
    {"adaptive_dt", REAL, offsetof(Header, clock.adaptive_dt), 1},
    {"step", INTEGER, offsetof(Header, clock.steps), 1},
    {"snapshot_count", INTEGER, offsetof(Header, ledger.snapshot_count), 1},
    {"maxima_from", INTEGER, offsetof(Header, ledger.maxima_from), 1},
    {"frame_step", INTEGER, offsetof(Header, ledger.frame_step), 1},
    {"diagnostics_step", INTEGER, offsetof(Header, ledger.diagnostics_step), 1},
    {"gauge_step", INTEGER, offsetof(Header, ledger.gauge_step), 1},
    {"diagnostics_bytes", INTEGER, offsetof(Header, ledger.diagnostics_bytes), 1},
    {"gauge_bytes", INTEGER, offsetof(Header, ledger.gauge_bytes), 1},
    {"inflow", INTEGER, offsetof(Header, sums.budget.inflow), EXACT_SUM_WORDS},
    {"rain", INTEGER, offsetof(Header, sums.budget.rain), EXACT_SUM_WORDS},
    {"has_maxima", INTEGER, offsetof(Header, has_maxima), 1},
    {"bed_checksum", BITS, offsetof(Header, sums.bed_checksum), 1},
    {"state_checksum", BITS, offsetof(Header, sums.state_checksum), 1},
    {"section_bytes", INTEGER, offsetof(Header, ledger.section_bytes), 1},
    {"sources", INTEGER, offsetof(Header, sums.budget.sources), EXACT_SUM_WORDS},
    {"infiltration", INTEGER, offsetof(Header, sums.budget.infiltration), EXACT_SUM_WORDS},
    {"roughness_checksum", BITS, offsetof(Header, sums.roughness_checksum), 1},
};
/* Those from FIRST_OPTIONAL on are left out where they are 0. */
enum { MEMBER_COUNT = sizeof members / sizeof *members, FIRST_OPTIONAL = 17 };

static bool is_written(const Header *header, int n) {
  static const ExactSum zero;
  return n < FIRST_OPTIONAL || memcmp((const char *)header + members[n].offset, &zero,
                                      members[n].words * sizeof(uint64_t)) != 0;
}

static hid_t word_type(WordKind kind) {
  return kind == REAL ? H5T_NATIVE_DOUBLE : kind == INTEGER ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64;
}

static const char *const warning_names[WARNING_COUNT] = {
    "bore_warning",  "west_warning", "east_warning", "south_warning",
    "north_warning", "tail_warning", "shear_warning"};

static uint64_t header_checksum(const Header *header, const char *identity) {
  uint64_t sum = checksum_text(identity), position = 0;
  for (int n = 0; n < MEMBER_COUNT; n++) {
    if (!is_written(header, n)) continue;
    sum += checksum_words((const char *)header + members[n].offset, members[n].words, position);
    position += members[n].words;
  }
  return sum +
         checksum_words(header->ledger.snapshot_times, header->ledger.snapshot_count, position);
}

typedef struct {
  const RunState *run;
  Header header;
  int version;
  char *identity;
  double *row;       /* room for one of the block */
  uint64_t checksum; /* of the planes that this rank has read */
} Checkpoint;

/* The planes are the conserved variables, and then the two maxima. */
static int field_of_plane(const RunState *run, int plane) {
  const int fields = closure_fields(run->problem->closure);
  return plane < fields ? plane : plane == fields ? FIELD_MAX_DEPTH : FIELD_MAX_SPEED;
}

static int plane_count(const Checkpoint *checkpoint) {
  return closure_fields(checkpoint->run->problem->closure) +
         (checkpoint->header.has_maxima ? 2 : 0);
}

static uint64_t row_checksum(const RunState *run, int plane, int y, const double *values) {
  const Block block = run->domain->block;
  const int *cells = run->problem->grid.cells;
  const uint64_t row = (uint64_t)plane * cells[1] + block.first[1] + y;
  return checksum_words(values, block.cells[0], row * cells[0] + block.first[0]);
}

static void carry(Budget *budget) {
  exact_sum_carry(&budget->inflow);
  exact_sum_carry(&budget->rain);
  exact_sum_carry(&budget->sources);
  exact_sum_carry(&budget->infiltration);
}

static void add_over_ranks(const RunState *run, Sums *sums) {
  carry(&sums->budget);
  MPI_Allreduce(MPI_IN_PLACE, sums, sizeof *sums / sizeof(uint64_t), MPI_UINT64_T, MPI_SUM,
                run->domain->comm);
  carry(&sums->budget);
}

/* Of the padded values of a raster, which can change under its name. */
static uint64_t raster_checksum(const RunState *run, const double *padded, double *row) {
  uint64_t sum = 0;
  for (int y = 0; padded && y < run->domain->block.cells[1]; y++) {
    const double *values = padded + padded_index(run->domain, 0, y);
    for (int x = 0; x < run->domain->block.cells[0]; x++)
      row[x] = isnan(values[x]) ? INFINITY : values[x];
    sum += row_checksum(run, 0, y, row);
  }
  return sum;
}

static Sums raster_sums(const RunState *run, double *row) {
  const double *bed = run->problem->bed.raster ? run->bed->elevation : NULL;
  return (Sums){.bed_checksum = raster_checksum(run, bed, row),
                .roughness_checksum = raster_checksum(run, run->bed->roughness, row)};
}

static uint64_t state_checksum(const Checkpoint *checkpoint) {
  double *row = checkpoint->row;
  const RunState *run = checkpoint->run;
  uint64_t sum = 0;
  for (int y = 0; y < run->domain->block.cells[1]; y++) {
    for (int plane = 0; plane < plane_count(checkpoint); plane++) {
      sweep_read_row(run->sweep, field_of_plane(run, plane), y, row, 1);
      sum += row_checksum(run, plane, y, row);
    }
  }
  return sum;
}

static Plane locate(int plane, void *context) {
  const int fields = closure_fields(((Checkpoint *)context)->run->problem->closure);
  return plane < fields ? (Plane){"state", plane} : (Plane){"maxima", plane - fields};
}

static void give(int plane, double *values, void *context) {
  const RunState *run = ((Checkpoint *)context)->run;
  const Block block = run->domain->block;
  for (int y = 0; y < block.cells[1]; y++, values += block.cells[0])
    sweep_read_row(run->sweep, field_of_plane(run, plane), y, values, 1);
}

static void take(int plane, double *values, void *context) {
  Checkpoint *checkpoint = context;
  const RunState *run = checkpoint->run;
  const Block block = run->domain->block;
  for (int y = 0; y < block.cells[1]; y++, values += block.cells[0]) {
    checkpoint->checksum += row_checksum(run, plane, y, values);
    sweep_write_row(run->sweep, field_of_plane(run, plane), y, values, 1);
  }
}

/* Collective. Free the row even if this fails. */
static shoal_status allocate_row(Checkpoint *checkpoint, shoal_error *error) {
  const Domain *domain = checkpoint->run->domain;
  checkpoint->row = malloc(sizeof *checkpoint->row * domain->block.cells[0]);
  const shoal_status status =
      agree(domain->comm, checkpoint->row ? SHOAL_OK : FAIL_MEMORY(error), error);
  return checkpoint->row ? status : SHOAL_INTERNAL_ERROR;
}

static bool lay_out(hid_t file, void *context) {
  const Checkpoint *checkpoint = context;
  const Header *header = &checkpoint->header;
  const Case *problem = checkpoint->run->problem;
  const hsize_t nx = problem->grid.cells[0], ny = problem->grid.cells[1];
  for (int n = 0; n < MEMBER_COUNT; n++)
    if (is_written(header, n) &&
        !hdf5_set(file, members[n].name, word_type(members[n].kind), members[n].words,
                  (const char *)header + members[n].offset))
      return false;
  for (int kind = 0; kind < WARNING_COUNT; kind++) {
    const char *line = checkpoint->run->warnings->lines[kind];
    if (*line && !hdf5_set_text(file, warning_names[kind], line)) return false;
  }
  const uint64_t checksum = header_checksum(header, problem->identity);
  return hdf5_set_origin(file, problem->resolved) &&
         hdf5_set_text(file, "identity", problem->identity) &&
         hdf5_set(file, "checksum", H5T_NATIVE_UINT64, 1, &checksum) &&
         (header->ledger.snapshot_count == 0 ||
          hdf5_set(file, "snapshot_times", H5T_NATIVE_DOUBLE, header->ledger.snapshot_count,
                   header->ledger.snapshot_times)) &&
         hdf5_add_dataset(file, "state", 3,
                          (hsize_t[]){closure_fields(checkpoint->run->problem->closure), ny, nx},
                          NULL) &&
         (!header->has_maxima || hdf5_add_dataset(file, "maxima", 3, (hsize_t[]){2, ny, nx}, NULL));
}

shoal_status checkpoint_write(const RunState *run, const Ledger *ledger, shoal_error *error) {
  const Case *problem = run->problem;
  Checkpoint checkpoint = {run,
                           .header = {*run->clock, *ledger, .has_maxima = problem->output.maxima}};
  const shoal_status status = allocate_row(&checkpoint, error);
  Sums *sums = &checkpoint.header.sums;
  if (!status) {
    *sums = raster_sums(run, checkpoint.row);
    sums->budget = *sweep_budget(run->sweep);
    sums->state_checksum = state_checksum(&checkpoint);
  }
  free(checkpoint.row);
  TRY(status);
  /* What a stock integrator has not counted stays unknown, whichever type goes on from here. */
  if (!run->knows_budget) {
    exact_sum_add(&sums->budget.inflow, NAN);
    exact_sum_add(&sums->budget.rain, NAN);
    if (problem->source_count > 0) exact_sum_add(&sums->budget.sources, NAN);
    if (problem->physics.infiltration) exact_sum_add(&sums->budget.infiltration, NAN);
  }
  add_over_ranks(run, sums);

  const char *directory = problem->output.directory;
  const size_t other_bytes = strlen(problem->resolved) + strlen(problem->identity) +
                             sizeof(Warnings) + sizeof(double) * ledger->snapshot_count;
  const Contents contents = {
      plane_count(&checkpoint), other_bytes, &checkpoint, lay_out, locate, give,
      problem->output.mpi_hints};
  const Path path = path_in(directory, CHECKPOINT_FILE, run->clock->steps);
  TRY(hdf5_write(run->domain->comm, &problem->grid, run->domain->block, &path, &contents, error));

  if (run->domain->rank != 0) return SHOAL_OK;
  long long step = directory_checkpoint_before(directory, run->clock->steps);
  while ((step = directory_checkpoint_before(directory, step)) >= 0)
    unlink(path_in(directory, CHECKPOINT_FILE, step).text);
  return SHOAL_OK;
}

static bool read_header(hid_t file, void *context) {
  Checkpoint *checkpoint = context;
  Header *header = &checkpoint->header;
  if (!hdf5_get(file, "format_version", H5T_NATIVE_INT, 1, &checkpoint->version)) return false;
  for (int n = 0; n < MEMBER_COUNT; n++)
    if ((n < FIRST_OPTIONAL || H5Aexists(file, members[n].name) > 0) &&
        !hdf5_get(file, members[n].name, word_type(members[n].kind), members[n].words,
                  (char *)header + members[n].offset))
      return false;
  const size_t count = header->ledger.snapshot_count;
  double *times = header->ledger.snapshot_times =
      count < INT_MAX ? calloc(count + 1, sizeof *times) : NULL;
  checkpoint->identity = hdf5_get_text(file, "identity");
  for (int kind = 0; kind < WARNING_COUNT; kind++) {
    char *line = hdf5_get_text(file, warning_names[kind]);
    snprintf(header->warnings.lines[kind], sizeof *header->warnings.lines, "%s", line ? line : "");
    free(line);
  }
  uint64_t checksum;
  return times && checkpoint->identity &&
         (count == 0 || hdf5_get(file, "snapshot_times", H5T_NATIVE_DOUBLE, count, times)) &&
         hdf5_get(file, "checksum", H5T_NATIVE_UINT64, 1, &checksum) &&
         checksum == header_checksum(header, checkpoint->identity);
}

static shoal_status inspect(Checkpoint *checkpoint, const Path *path, shoal_error *error) {
  const bool is_sound = hdf5_inspect(path, read_header, checkpoint);
  if (checkpoint->version > FORMAT_VERSION)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s has format version %d, and this Shoal reads up to %d; use a newer one",
                path->text, checkpoint->version, FORMAT_VERSION);
  if (!is_sound)
    return FAIL(error, SHOAL_IO_FAILED, "%s is damaged: its header cannot be read", path->text);
  checkpoint->header.flux = case_identity_flux(checkpoint->identity);
  return case_match_identity(checkpoint->run->problem, checkpoint->identity, error);
}

static shoal_status load(Checkpoint *checkpoint, const Path *path, shoal_error *error) {
  const RunState *run = checkpoint->run;
  const Domain *domain = run->domain;
  Header *header = &checkpoint->header;
  TRY(allocate_row(checkpoint, error));
  TRY(agree(domain->comm, domain->rank == 0 ? inspect(checkpoint, path, error) : SHOAL_OK, error));
  double *times = header->ledger.snapshot_times;
  MPI_Bcast(header, sizeof *header, MPI_BYTE, 0, domain->comm);
  header->ledger.snapshot_times = times;

  const Contents contents = {plane_count(checkpoint),       0, checkpoint, NULL, locate, take,
                             run->problem->output.mpi_hints};
  TRY(hdf5_read(domain->comm, &run->problem->grid, domain->block, path, &contents, error));
  Sums found = raster_sums(run, checkpoint->row);
  found.state_checksum = checkpoint->checksum;
  add_over_ranks(run, &found);
  if (found.bed_checksum != header->sums.bed_checksum)
    return case_reject(run->problem, "bed.file", error,
                       "this is not the bed that %s was written with; restart with the same one",
                       path->text);
  if (found.roughness_checksum != header->sums.roughness_checksum)
    return case_reject(run->problem, case_roughness(run->problem).key, error,
                       "this is not the raster that %s was written with; restart with the same one",
                       path->text);
  if (found.state_checksum != header->sums.state_checksum)
    return FAIL(error, SHOAL_IO_FAILED, "%s is damaged: its state does not match its checksum",
                path->text);
  return SHOAL_OK;
}

shoal_status checkpoint_read(const RunState *run, Ledger *ledger, Flux *flux, long long step,
                             shoal_error *error) {
  const Path path = path_in(run->problem->output.directory, CHECKPOINT_FILE, step);
  Checkpoint checkpoint = {.run = run};
  const Header *header = &checkpoint.header;
  sweep_clear_maxima(run->sweep);
  const shoal_status status = load(&checkpoint, &path, error);
  free(checkpoint.identity);
  free(checkpoint.row);
  if (status) {
    free(header->ledger.snapshot_times);
    return status;
  }
  *run->clock = header->clock;
  *flux = header->flux;
  *run->warnings = header->warnings;
  *ledger = header->ledger;
  if (!header->has_maxima) ledger->maxima_from = ledger->snapshot_count;
  if (run->domain->rank == 0) *sweep_budget(run->sweep) = header->sums.budget;
  return SHOAL_OK;
}
