#include "output/gauges.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/table.h"
#include "model/fields.h"
#include "output/directory.h"

static size_t record_size(const Gauges *gauges) {
  const Case *problem = gauges->run->problem;
  return (size_t)problem->output.gauge_count * (closure_fields(problem->closure) + 1);
}

shoal_status gauges_create(Gauges *gauges, const RunState *run, shoal_error *error) {
  *gauges = (Gauges){.run = run};
  const size_t size = record_size(gauges), room = 1 << 17, most = 1000;
  if (size == 0) return SHOAL_OK;
  gauges->capacity = (int)(room / size < most ? room / size + 1 : most);
  gauges->clocks = calloc(gauges->capacity, sizeof *gauges->clocks);
  gauges->values = calloc(gauges->capacity * size, sizeof *gauges->values);
  return gauges->clocks && gauges->values ? SHOAL_OK : FAIL_MEMORY(error);
}

void gauges_destroy(Gauges *gauges) {
  free(gauges->clocks);
  free(gauges->values);
}

void gauges_record(Gauges *gauges) {
  const RunState *run = gauges->run;
  const Block block = run->domain->block;
  const int fields = closure_fields(run->problem->closure);
  double *values = gauges->values + gauges->count * record_size(gauges);
  for (int n = 0; n < run->problem->output.gauge_count; n++, values += fields + 1) {
    const int *cell = run->problem->output.gauges[n].cell;
    if (!block_holds(block, cell)) continue;
    const int x = cell[0] - block.first[0], y = cell[1] - block.first[1];
    sweep_read_cell(run->sweep, x, y, values);
    values[fields] = bed_at(run->bed, x, y);
  }
  gauges->clocks[gauges->count++] = *run->clock;
}

static void print_rows(FILE *file, bool is_new, const void *context) {
  const Gauges *gauges = context;
  const Case *problem = gauges->run->problem;
  const int fields = closure_fields(gauges->run->problem->closure);
  if (is_new) {
    fputs("time,step,gauge,x,y", file);
    for (int f = 0; f < fields; f++) fprintf(file, ",%s", field_name(f).text);
    fputs(",bed\n", file);
  }
  const double *value = gauges->values;
  for (const Clock *clock = gauges->clocks; clock < gauges->clocks + gauges->count; clock++) {
    const NumberText time = number_text(clock->time);
    for (int n = 0; n < problem->output.gauge_count; n++) {
      const Gauge *gauge = &problem->output.gauges[n];
      fprintf(file, "%s,%lld,", time.text, clock->steps);
      table_print_text(file, gauge->name);
      fprintf(file, ",%s,%s", number_text(gauge->position[0]).text,
              number_text(gauge->position[1]).text);
      for (int f = 0; f <= fields; f++) fprintf(file, ",%s", number_rounded(*value++, 17).text);
      fputc('\n', file);
    }
  }
}

shoal_status gauges_flush(Gauges *gauges, Ledger *ledger, shoal_error *error) {
  if (gauges->count == 0) return SHOAL_OK;
  const Domain *domain = gauges->run->domain;
  const size_t size = gauges->count * record_size(gauges);
  /* One rank has each value and the others have zero bits. */
  MPI_Reduce(domain->rank == 0 ? MPI_IN_PLACE : gauges->values,
             domain->rank == 0 ? gauges->values : NULL, (int)size, MPI_UINT64_T, MPI_BOR, 0,
             domain->comm);
  const Path path = path_in(gauges->run->problem->output.directory, GAUGES_FILE);
  const shoal_status status =
      domain->rank == 0 ? table_append(&path, &ledger->gauge_bytes, print_rows, gauges, error)
                        : SHOAL_OK;
  memset(gauges->values, 0, size * sizeof *gauges->values);
  gauges->count = 0;
  return status;
}
