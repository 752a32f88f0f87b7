#include "output/output.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/agree.h"
#include "formats/table.h"
#include "output/checkpoint.h"
#include "output/diagnostics.h"
#include "output/directory.h"
#include "output/snapshot.h"
#include "output/xdmf.h"

/* Do `work` on rank 0, and tell the others how it went. */
static shoal_status on_leader(Output *output, shoal_status (*work)(Output *, shoal_error *),
                              shoal_error *error) {
  const Domain *domain = output->run->domain;
  return agree(domain->comm, domain->rank == 0 ? work(output, error) : SHOAL_OK, error);
}

static const char *directory_of(const Output *output) {
  return output->run->problem->output.directory;
}

static shoal_status refuse_run(const Case *problem, shoal_error *error) {
  if (problem->output.overwrite || !directory_holds_run(problem->output.directory)) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT,
              "the output directory %s already holds a run; continue it with -restart, replace "
              "it with -output_overwrite, or choose another -output_directory",
              problem->output.directory);
}

/* A directory that holds a run is claimed at once, so that it stays as it is found. */
static shoal_status look(Output *output, shoal_error *error) {
  const Case *problem = output->run->problem;
  if (!problem->restart) return refuse_run(problem, error);
  output->finds_run = directory_holds_run(directory_of(output));
  return output->finds_run
             ? directory_claim(directory_of(output), output->log, &output->lock, error)
             : SHOAL_OK;
}

shoal_status output_create(Output *output, const RunState *run, FILE *log, shoal_error *error) {
  *output = (Output){run, log, .lock = -1,
                     .ledger = {.frame_step = -1, .diagnostics_step = -1, .gauge_step = -1}};
  TRY(timer_create(&output->timer, "ShoalOutput", error));
  shoal_status status = gauges_create(&output->gauges, run, error);
  if (!status && run->domain->rank == 0) status = look(output, error);
  return agree(run->domain->comm, status, error);
}

shoal_status output_connect(Output *output, shoal_error *error) {
  sections_destroy(&output->sections);
  return sections_create(&output->sections, output->run, error);
}

void output_destroy(Output *output) {
  if (!output->run) return;
  gauges_destroy(&output->gauges);
  sections_destroy(&output->sections);
  free(output->ledger.snapshot_times);
  if (output->lock >= 0) close(output->lock);
}

static void print_case(FILE *file, const void *text) { fputs(text, file); }

static shoal_status write_case(Output *output, shoal_error *error) {
  const Path path = path_in(directory_of(output), CASE_FILE);
  return file_replace(&path, print_case, output->run->problem->resolved, error);
}

/* In this order a kill midway leaves nothing that passes for a finished or a restartable run, and
 * nothing that -restart would take for another case's. */
static shoal_status begin(Output *output, shoal_error *error) {
  if (!output->finds_run) {
    TRY(directory_claim(directory_of(output), output->log, &output->lock, error));
    TRY(refuse_run(output->run->problem, error));
  }
  TRY(directory_forget(directory_of(output), error));
  TRY(write_case(output, error));
  return directory_clear(directory_of(output), error);
}

shoal_status output_begin(Output *output, shoal_error *error) {
  return on_leader(output, begin, error);
}

static shoal_status list_snapshots(Output *output, shoal_error *error) {
  if (output->listed_snapshots == output->ledger.snapshot_count) return SHOAL_OK;
  if (output->listed_snapshots == 0) TRY(xdmf_write_mesh(output->run->problem, error));
  TRY(xdmf_write(output->run->problem, &output->ledger, error));
  output->listed_snapshots = output->ledger.snapshot_count;
  return SHOAL_OK;
}

static shoal_status rewind_table(Output *output, const char *name, long long *bytes,
                                 shoal_error *error) {
  const Path path = path_in(directory_of(output), "%s", name);
  const long long expected = *bytes;
  TRY(table_rewind(&path, bytes, error));
  if (*bytes < expected && output->log)
    fprintf(output->log, "warning: %s has lost rows since the checkpoint was written\n", path.text);
  return SHOAL_OK;
}

static shoal_status rewind_files(Output *output, shoal_error *error) {
  Ledger *ledger = &output->ledger;
  if (ledger->snapshot_count == 0) {
    unlink(path_in(directory_of(output), XDMF_FILE).text);
    unlink(path_in(directory_of(output), MESH_FILE).text);
  }
  TRY(list_snapshots(output, error));
  TRY(directory_rewind(directory_of(output), output->run->clock->steps, (int)ledger->snapshot_count,
                       error));
  TRY(rewind_table(output, DIAGNOSTICS_FILE, &ledger->diagnostics_bytes, error));
  TRY(rewind_table(output, GAUGES_FILE, &ledger->gauge_bytes, error));
  TRY(rewind_table(output, SECTIONS_FILE, &ledger->section_bytes, error));
  return write_case(output, error);
}

shoal_status output_rewind(Output *output, shoal_error *error) {
  return on_leader(output, rewind_files, error);
}

static shoal_status note_snapshot(Output *output, shoal_error *error) {
  Ledger *ledger = &output->ledger;
  double *times = realloc(ledger->snapshot_times, sizeof *times * ledger->snapshot_count);
  if (!times) return FAIL_MEMORY(error);
  ledger->snapshot_times = times;
  times[ledger->snapshot_count - 1] = output->run->clock->time;
  /* run.xdmf is written whole, so a long series is listed only each time it has grown by a tenth.
   */
  const bool is_due =
      ledger->snapshot_count <= 100 || 10 * ledger->snapshot_count >= 11 * output->listed_snapshots;
  return is_due ? list_snapshots(output, error) : SHOAL_OK;
}

/* Of two outcomes, the one that `error` describes. */
static shoal_status latest(shoal_status earlier, shoal_status later) {
  return later ? later : earlier;
}

/* Returns whether there is no room for more. A section needs a step that this launch has taken. */
static bool record_histories(Output *output) {
  Gauges *gauges = &output->gauges;
  Sections *sections = &output->sections;
  output->ledger.gauge_step = output->run->clock->steps;
  if (gauges->capacity > 0) gauges_record(gauges);
  if (sections->capacity > 0 && sweep_has_stepped(output->run->sweep)) sections_record(sections);
  return (gauges->count > 0 && gauges->count == gauges->capacity) ||
         (sections->count > 0 && sections->count == sections->capacity);
}

static shoal_status flush_histories(Output *output, shoal_error *error) {
  const shoal_status status = gauges_flush(&output->gauges, &output->ledger, error);
  return latest(status, sections_flush(&output->sections, &output->ledger, error));
}

/* Rank 0 keeps in step with the others after a failure, so that one agreement serves for all. */
static shoal_status write_due(Output *output, bool frame, bool diagnostics, bool gauges,
                              shoal_error *error) {
  const RunState *run = output->run;
  Ledger *ledger = &output->ledger;
  shoal_status status = SHOAL_OK;
  if (frame && run->problem->output.snapshots) {
    TRY(snapshot_write(run, (int)ledger->snapshot_count, error));
    ledger->snapshot_count++;
    if (run->domain->rank == 0) status = note_snapshot(output, error);
  }
  if (diagnostics)
    status = latest(status, diagnostics_write(run, ledger, frame, output->log, error));
  if (frame) ledger->frame_step = run->clock->steps;
  const bool flushes = (gauges && record_histories(output)) || frame;
  if (flushes) status = latest(status, flush_histories(output, error));
  return flushes || diagnostics ? agree(run->domain->comm, status, error) : SHOAL_OK;
}

static bool is_due(long long step, long long last, long long every, bool is_frame) {
  return step != last && (is_frame || (every > 0 && step % every == 0));
}

shoal_status output_step(Output *output, bool is_frame, shoal_error *error) {
  const Case *problem = output->run->problem;
  const Ledger *ledger = &output->ledger;
  const long long step = output->run->clock->steps;
  const bool frame = is_due(step, ledger->frame_step, 0, is_frame);
  const bool diagnostics =
      is_due(step, ledger->diagnostics_step, problem->output.diagnostics_steps, is_frame);
  const bool gauges = problem->output.gauge_count + problem->output.section_count > 0 &&
                      is_due(step, ledger->gauge_step, problem->output.gauge_steps, is_frame);
  if (!frame && !diagnostics && !gauges) return SHOAL_OK;
  timer_start(&output->timer);
  const shoal_status status = write_due(output, frame, diagnostics, gauges, error);
  timer_stop(&output->timer);
  return status;
}

static shoal_status sync_tables(Output *output, shoal_error *error) {
  const Path diagnostics = path_in(directory_of(output), DIAGNOSTICS_FILE);
  const Path gauges = path_in(directory_of(output), GAUGES_FILE);
  const Path sections = path_in(directory_of(output), SECTIONS_FILE);
  if (output->ledger.section_bytes > 0) TRY(file_sync(&sections, error));
  if (output->ledger.diagnostics_bytes > 0) TRY(file_sync(&diagnostics, error));
  return output->ledger.gauge_bytes > 0 ? file_sync(&gauges, error) : SHOAL_OK;
}

static shoal_status flush(Output *output, bool syncs, shoal_error *error) {
  const Domain *domain = output->run->domain;
  shoal_status status = flush_histories(output, error);
  if (!status && domain->rank == 0) status = list_snapshots(output, error);
  if (!status && domain->rank == 0 && syncs) status = sync_tables(output, error);
  return agree(domain->comm, status, error);
}

shoal_status output_flush(Output *output, shoal_error *error) {
  return flush(output, false, error);
}

shoal_status output_checkpoint(Output *output, shoal_error *error) {
  timer_start(&output->timer);
  shoal_status status = flush(output, true, error);
  if (!status) status = checkpoint_write(output->run, &output->ledger, error);
  timer_stop(&output->timer);
  return status;
}
