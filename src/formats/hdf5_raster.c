#include "formats/hdf5_raster.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/version.h"
#include "model/fields.h"

enum { CHUNK_CACHE_BYTES = 32 << 20, CHUNK_CACHE_SLOTS = 1021 };

shoal_status hdf5_raster_open(Hdf5Raster *file, const Raster *raster, shoal_error *error) {
  *file = (Hdf5Raster){.raster = raster};
  H5Eget_auto2(H5E_DEFAULT, &file->report, &file->report_context);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  /* Room for a row of compressed chunks, so that each is unpacked once. */
  H5Pset_cache(access, 0, CHUNK_CACHE_SLOTS, CHUNK_CACHE_BYTES, 1);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(access, false, true); /* many cluster file systems have no locks */
#endif
  file->file = H5Fopen(raster->path, H5F_ACC_RDONLY, access);
  H5Pclose(access);
  if (file->file >= 0) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "%s: HDF5 cannot open it; it is damaged or cut short",
              raster->path);
}

void hdf5_raster_close(Hdf5Raster *file) {
  if (file->file >= 0) H5Fclose(file->file);
  H5Eset_auto2(H5E_DEFAULT, file->report, file->report_context);
}

/* Leaves `values` alone unless the attribute holds `count` numbers. */
static bool read_attribute(hid_t object, const char *name, int count, double *values) {
  if (H5Aexists(object, name) <= 0) return false;
  const hid_t attribute = H5Aopen(object, name, H5P_DEFAULT), space = H5Aget_space(attribute);
  const bool found = H5Sget_simple_extent_npoints(space) == count &&
                     H5Aread(attribute, H5T_NATIVE_DOUBLE, values) >= 0;
  H5Sclose(space);
  H5Aclose(attribute);
  return found;
}

/* The number of dimensions of a dataset, or a negative number if there is none of that name. */
static int shape_of(hid_t file, const char *name, hsize_t shape[H5S_MAX_RANK]) {
  const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
  if (dataset < 0) return -1;
  const hid_t space = H5Dget_space(dataset);
  const int rank = H5Sget_simple_extent_dims(space, shape, NULL);
  H5Sclose(space);
  H5Dclose(dataset);
  return rank;
}

static bool read_slab(hid_t dataset, const hsize_t *start, const hsize_t *shape, hsize_t count,
                      double *values) {
  const hid_t space = H5Dget_space(dataset), memory = H5Screate_simple(1, &count, NULL);
  const bool done = H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, shape, NULL) >= 0 &&
                    H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values) >= 0;
  H5Sclose(memory);
  H5Sclose(space);
  return done;
}

static bool read_centres(hid_t dataset, hsize_t start, hsize_t count, double *values) {
  return read_slab(dataset, &start, &count, count, values);
}

/* Whether the centres are evenly spaced, to within the precision in which they are stored. */
static bool measure_axis(hid_t dataset, int count, double *first, double *step) {
  enum { PIECE = 1024 };
  double last, centres[PIECE];
  if (!read_centres(dataset, 0, 1, first) || !read_centres(dataset, count - 1, 1, &last))
    return false;
  *step = count > 1 ? (last - *first) / (count - 1) : 1;
  const hid_t type = H5Dget_type(dataset);
  const double epsilon = H5Tget_size(type) < sizeof(double) ? FLT_EPSILON : DBL_EPSILON;
  H5Tclose(type);
  const double slack = 1e-3 * fabs(*step) + epsilon * fmax(fabs(*first), fabs(last));
  for (int start = 0; start < count; start += PIECE) {
    const int length = count - start < PIECE ? count - start : PIECE;
    if (!read_centres(dataset, start, length, centres)) return false;
    for (int k = 0; k < length; k++)
      if (!(fabs(centres[k] - (*first + (start + k) * *step)) <= slack)) return false;
  }
  return *step != 0;
}

static shoal_status read_axis(const Hdf5Raster *file, int axis, RasterHeader *header,
                              shoal_error *error) {
  const char *path = file->raster->path, *name = axis ? "y" : "x";
  hsize_t shape[H5S_MAX_RANK];
  if (shape_of(file->file, name, shape) != 1 || shape[0] < 1 || shape[0] > 1000000000)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: no list /%s of the cells' centres; add it", path,
                name);
  const int count = (int)shape[0];
  const hid_t dataset = H5Dopen2(file->file, name, H5P_DEFAULT);
  double first, step, edges[2];
  const bool is_even = measure_axis(dataset, count, &first, &step);
  H5Dclose(dataset);
  if (!is_even)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: /%s does not hold evenly spaced numbers; resample the raster", path, name);
  header->hdf5.descending[axis] = step < 0;
  double low = fmin(first, first + (count - 1) * step) - fabs(step) / 2;
  double high = low + count * fabs(step);
  /* A snapshot also states its edges, free of the centres' round-off. A cropped one is wrong. */
  if (read_attribute(file->file, axis ? "y_range" : "x_range", 2, edges) &&
      (count == 1 ? edges[0] < first && first < edges[1]
                  : fabs(edges[0] - low) + fabs(edges[1] - high) < 1e-6 * fabs(step))) {
    low = edges[0];
    high = edges[1];
  }
  header->grid.cells[axis] = count;
  header->grid.low[axis] = low;
  header->grid.high[axis] = high;
  header->grid.spacing[axis] = (high - low) / count;
  return SHOAL_OK;
}

typedef struct {
  int count;
  char names[256];
} Listing;

static Listing list_fields(hid_t file) {
  Listing listing = {0, ""};
  char name[sizeof listing.names];
  hsize_t shape[H5S_MAX_RANK];
  for (hsize_t k = 0; H5Lget_name_by_idx(file, ".", H5_INDEX_NAME, H5_ITER_INC, k, name,
                                         sizeof name, H5P_DEFAULT) >= 0;
       k++) {
    if (shape_of(file, name, shape) != 2) continue;
    const char *comma = listing.count++ ? ", " : "";
    if (strlen(listing.names) + strlen(comma) + strlen(name) < sizeof listing.names)
      stpcpy(stpcpy(strchr(listing.names, '\0'), comma), name);
  }
  return listing;
}

shoal_status hdf5_raster_open_field(const Hdf5Raster *file, const char *name, Hdf5Field *field,
                                    shoal_error *error) {
  const Raster *raster = file->raster;
  const int *cells = raster->header.grid.cells;
  *field = (Hdf5Field){.raster = raster, .nodata = NAN, .scale = 1};
  snprintf(field->name, sizeof field->name, "%s", name);
  hsize_t shape[H5S_MAX_RANK];
  if (shape_of(file->file, name, shape) != 2) {
    const Listing listing = list_fields(file->file);
    return FAIL(error, SHOAL_BAD_INPUT, "%s: no 2D dataset \"%s\"; it has %s", raster->path, name,
                listing.count ? listing.names : "none");
  }
  if (shape[0] != (hsize_t)cells[1] || shape[1] != (hsize_t)cells[0])
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: \"%s\" is [%llu][%llu], but /y and /x make it [%d][%d]; store it as [y][x]",
                raster->path, name, (unsigned long long)shape[0], (unsigned long long)shape[1],
                cells[1], cells[0]);
  field->dataset = H5Dopen2(file->file, name, H5P_DEFAULT);
  /* NetCDF-4's conventions for gaps and for packed values. */
  if (!read_attribute(field->dataset, "_FillValue", 1, &field->nodata))
    read_attribute(field->dataset, "missing_value", 1, &field->nodata);
  read_attribute(field->dataset, "scale_factor", 1, &field->scale);
  read_attribute(field->dataset, "add_offset", 1, &field->offset);
  return SHOAL_OK;
}

void hdf5_raster_close_field(Hdf5Field *field) {
  if (field->dataset > 0) H5Dclose(field->dataset);
}

static shoal_status describe_bed(const Hdf5Raster *file, RasterHeader *header, shoal_error *error) {
  const char *dataset = file->raster->dataset;
  for (int axis = 0; axis < 2; axis++) TRY(read_axis(file, axis, header, error));
  Listing listing = {1, "bed"};
  hsize_t shape[H5S_MAX_RANK];
  if (!dataset && shape_of(file->file, "bed", shape) != 2) listing = list_fields(file->file);
  if (listing.count > 1)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: it has no \"bed\"; choose one of %s with bed.dataset",
                file->raster->path, listing.names);
  snprintf(header->hdf5.dataset, sizeof header->hdf5.dataset, "%s",
           dataset         ? dataset
           : listing.count ? listing.names
                           : "bed");
  Hdf5Field field;
  const shoal_status status = hdf5_raster_open_field(file, header->hdf5.dataset, &field, error);
  hdf5_raster_close_field(&field);
  return status;
}

static shoal_status describe_snapshot(const Hdf5Raster *file, RasterHeader *header,
                                      shoal_error *error) {
  const char *path = file->raster->path;
  double version;
  hsize_t shape[H5S_MAX_RANK];
  if (!read_attribute(file->file, "format_version", 1, &version))
    return FAIL(error, SHOAL_BAD_INPUT, "%s: not a snapshot, for it has no format_version", path);
  if (!(version >= 1 && version <= FORMAT_VERSION))
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: its format_version is %s, and this Shoal reads up to %d; use a newer Shoal",
                path, number_text(version).text, FORMAT_VERSION);
  if (shape_of(file->file, "state", shape) >= 0)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: this is a checkpoint; name a snapshot, or continue its run with -restart",
                path);
  for (int axis = 0; axis < 2; axis++) TRY(read_axis(file, axis, header, error));
  header->hdf5.fields = FIELD_COUNT(0);
  while (header->hdf5.fields < MAX_UNKNOWNS &&
         shape_of(file->file, field_name(header->hdf5.fields).text, shape) >= 0)
    header->hdf5.fields += 2;
  return SHOAL_OK;
}

shoal_status hdf5_raster_read_row(void *hdf5_raster_field, int row, int first, int count,
                                  double *values, shoal_error *error) {
  const Hdf5Field *field = hdf5_raster_field;
  const RasterHeader *header = &field->raster->header;
  const bool *descending = header->hdf5.descending;
  const hsize_t start[] = {descending[1] ? header->grid.cells[1] - 1 - row : row,
                           descending[0] ? header->grid.cells[0] - first - count : first};
  if (!read_slab(field->dataset, start, (const hsize_t[]){1, count}, count, values))
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: cannot read \"%s\" as numbers; it is damaged, or needs a filter that this "
                "HDF5 lacks",
                field->raster->path, field->name);
  for (int k = 0; descending[0] && k < count / 2; k++) {
    const double west = values[count - 1 - k];
    values[count - 1 - k] = values[k];
    values[k] = west;
  }
  const bool is_packed = field->scale != 1 || field->offset != 0;
  for (int k = 0; k < count; k++) {
    if (raster_is_nodata(values[k], field->nodata)) values[k] = NAN;
    if (is_packed) values[k] = values[k] * field->scale + field->offset;
  }
  return SHOAL_OK;
}

static shoal_status read_header(Raster *raster, bool is_snapshot, shoal_error *error) {
  Hdf5Raster file;
  shoal_status status = hdf5_raster_open(&file, raster, error);
  if (!status)
    status = (is_snapshot ? describe_snapshot : describe_bed)(&file, &raster->header, error);
  hdf5_raster_close(&file);
  return status;
}

static shoal_status read_bed_header(Raster *raster, shoal_error *error) {
  return read_header(raster, false, error);
}

shoal_status hdf5_raster_read_snapshot_header(Raster *raster, shoal_error *error) {
  return read_header(raster, true, error);
}

typedef struct {
  Hdf5Field field; /* first, so that this is one too */
  Hdf5Raster file;
} BlockReader;

static shoal_status open_reader(Raster *raster, MPI_Comm comm, Block cells, void **opened,
                                shoal_error *error) {
  (void)comm;
  if (block_is_empty(cells)) return SHOAL_OK;
  BlockReader *reader = *opened = calloc(1, sizeof *reader);
  if (!reader) return FAIL_MEMORY(error);
  TRY(hdf5_raster_open(&reader->file, raster, error));
  return hdf5_raster_open_field(&reader->file, raster->header.hdf5.dataset, &reader->field, error);
}

static void close_reader(void *opened) {
  BlockReader *reader = opened;
  hdf5_raster_close_field(&reader->field);
  hdf5_raster_close(&reader->file);
  free(reader);
}

const RasterFormat hdf5_format = {
    "\x89HDF", false, read_bed_header, open_reader, hdf5_raster_read_row, NULL, close_reader};
