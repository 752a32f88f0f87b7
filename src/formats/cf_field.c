#include "formats/cf_field.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

enum { PANEL_VALUES = 1 << 22 };

static shoal_status refuse(const CfField *field, shoal_error *error) {
  return raster_refuse(field->raster, "", error,
                       "cannot read its values; it is damaged, or needs a filter that this HDF5 "
                       "lacks, in which case convert it");
}

static Slab slab_of_row(const RasterHeader *header, int row, int first, int count) {
  const int x = header->array.dimensions[0], y = header->array.dimensions[1];
  Slab slab = slab_of_one();
  slab.start[x] = raster_stored_index(header, 0, first, count);
  slab.count[x] = count;
  slab.start[y] = raster_stored_index(header, 1, row, 1);
  return slab;
}

shoal_status cf_field_open(CfField *field, const Raster *raster, const ArrayFile *file,
                           const Array *array, Block cells, shoal_error *error) {
  const RasterHeader *header = &raster->header;
  *field = (CfField){.raster = raster, .format = file->format, .packing = cf_packing(file, array)};
  const Slab row = slab_of_row(header, 0, cells.first[0], cells.cells[0]);
  bool is_cached = false;
  field->opened = file->format->open_array(file->handle, array, &row, &is_cached);
  if (!field->opened) return refuse(field, error);
  if (is_cached && header->array.dimensions[1] < header->array.dimensions[0]) return SHOAL_OK;
  field->panel_rows = (int)fmin(ceil((double)PANEL_VALUES / cells.cells[0]), header->grid.cells[1]);
  field->panel = malloc(sizeof(double) * field->panel_rows * cells.cells[0]);
  return field->panel ? SHOAL_OK : FAIL_MEMORY(error);
}

void cf_field_close(CfField *field) {
  if (field->opened) field->format->close_array(field->opened);
  free(field->panel);
}

static bool read_from_panel(CfField *field, Slab slab, double *values) {
  const RasterHeader *header = &field->raster->header;
  const int x = header->array.dimensions[0], y = header->array.dimensions[1];
  const long long row = slab.start[y] % field->panel_rows;
  slab.start[y] -= row;
  const long long left = header->grid.cells[1] - slab.start[y];
  slab.count[y] = left < field->panel_rows ? left : field->panel_rows;
  if (memcmp(&slab, &field->held, sizeof slab) != 0) {
    field->held.count[y] = 0;
    if (!field->format->read(field->opened, &slab, field->panel)) return false;
    field->held = slab;
  }
  for (long long k = 0; k < slab.count[x]; k++)
    values[k] = field->panel[y < x ? row * slab.count[x] + k : k * slab.count[y] + row];
  return true;
}

shoal_status cf_field_read_row(void *cf_field, int row, int first, int count, double *values,
                               shoal_error *error) {
  CfField *field = cf_field;
  const Slab slab = slab_of_row(&field->raster->header, row, first, count);
  if (field->panel ? !read_from_panel(field, slab, values)
                   : !field->format->read(field->opened, &slab, values))
    return refuse(field, error);
  raster_orient_row(&field->raster->header, count, values);
  cf_unpack(&field->packing, count, values);
  return SHOAL_OK;
}
