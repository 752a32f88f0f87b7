/* HDF5 as an ArrayFormat. netCDF-4 is HDF5 in which dimension scales stand for the dimensions. */
#include <hdf5.h>
#include <hdf5_hl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "formats/array_file.h"
#include "formats/hdf5_objects.h"

typedef struct {
  hid_t file;
  Hdf5Reporting reporting; /* which is off while the file is open */
  Name *names;             /* of all links, once they are asked for */
  int name_count;
} File;

static shoal_status open_file(const char *path, void **opened, shoal_error *error) {
  File *file = *opened = calloc(1, sizeof *file);
  if (!file) return FAIL_MEMORY(error);
  file->reporting = hdf5_silence();
  const hid_t access = hdf5_access_without_locks();
  H5Pset_sieve_buf_size(access, 0); /* it would read 64 kB for each short piece of a row */
  file->file = H5Fopen(path, H5F_ACC_RDONLY, access);
  H5Pclose(access);
  if (file->file >= 0) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "%s: HDF5 cannot open it; it is damaged or cut short", path);
}

static void close_file(void *opened) {
  File *file = opened;
  if (file->file >= 0) H5Fclose(file->file);
  hdf5_restore(file->reporting);
  free(file->names);
  free(file);
}

/* HDF5's own walk stops at an object that it cannot open. */
static void list_group(File *file, const char *group, int depth) {
  enum { DEPTH_LIMIT = 8, NAME_LIMIT = 10000 };
  Name link;
  for (hsize_t k = 0; file->name_count < NAME_LIMIT &&
                      H5Lget_name_by_idx(file->file, *group ? group : ".", H5_INDEX_NAME,
                                         H5_ITER_INC, k, link.text, sizeof link, H5P_DEFAULT) >= 0;
       k++) {
    Name path, *names = realloc(file->names, (file->name_count + 1) * sizeof(Name));
    if (!names) return;
    file->names = names;
    if (snprintf(path.text, sizeof path, "%s%s%s", group, *group ? "/" : "", link.text) >=
        (int)sizeof path)
      continue;
    names[file->name_count++] = path;
    const hid_t inner = H5Gopen2(file->file, path.text, H5P_DEFAULT);
    if (inner < 0) continue;
    H5Gclose(inner);
    if (depth < DEPTH_LIMIT) list_group(file, path.text, depth + 1);
  }
}

static bool name_at(void *opened, int index, Name *name) {
  File *file = opened;
  if (!file->names) list_group(file, "", 0);
  if (!file->names || index >= file->name_count) return false;
  *name = file->names[index];
  return true;
}

/* Closes the type. */
static SampleType sample_type(hid_t type) {
  const H5T_class_t class = H5Tget_class(type);
  const SampleKind kind = class == H5T_FLOAT                  ? SAMPLE_FLOAT
                          : class != H5T_INTEGER              ? SAMPLE_OTHER
                          : H5Tget_sign(type) == H5T_SGN_NONE ? SAMPLE_UNSIGNED
                                                              : SAMPLE_SIGNED;
  const int bits = 8 * (int)H5Tget_size(type);
  H5Tclose(type);
  return (SampleType){kind, bits};
}

static hid_t open_attribute(const File *file, const char *array, const char *name,
                            hssize_t *count) {
  const hid_t attribute =
      H5Aopen_by_name(file->file, *array ? array : ".", name, H5P_DEFAULT, H5P_DEFAULT);
  if (attribute < 0) return attribute;
  const hid_t space = H5Aget_space(attribute);
  *count = H5Sget_simple_extent_npoints(space);
  H5Sclose(space);
  return attribute;
}

static Attribute read_numbers(void *file, const char *array, const char *name) {
  Attribute numbers = {0};
  hssize_t count = 0;
  const hid_t attribute = open_attribute(file, array, name, &count);
  if (attribute < 0) return numbers;
  numbers.type = sample_type(H5Aget_type(attribute));
  if (count > 0 && count <= ATTRIBUTE_LIMIT &&
      H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.at) >= 0)
    numbers.count = (int)count;
  H5Aclose(attribute);
  return numbers;
}

static void read_text(void *file, const char *array, const char *name, char *text, size_t room) {
  hssize_t count = 0;
  const hid_t attribute = open_attribute(file, array, name, &count);
  if (attribute < 0) return;
  const hid_t type = H5Aget_type(attribute);
  char *stored = NULL;
  if (count == 1 && H5Tis_variable_str(type) > 0) {
    if (H5Aread(attribute, type, &stored) >= 0 && stored) snprintf(text, room, "%s", stored);
    H5free_memory(stored);
  } else if (count == 1 && H5Tget_class(type) == H5T_STRING) {
    stored = calloc(H5Tget_size(type) + 1, 1);
    if (stored && H5Aread(attribute, type, stored) >= 0) snprintf(text, room, "%s", stored);
    free(stored);
  }
  H5Tclose(type);
  H5Aclose(attribute);
}

static Name path_of(hid_t object) {
  char path[1 + sizeof(Name)] = "/";
  H5Iget_name(object, path, sizeof path);
  Name name;
  snprintf(name.text, sizeof name, "%s", path + 1);
  return name;
}

static herr_t name_scale(hid_t dataset, unsigned dimension, hid_t scale, void *name) {
  (void)dataset, (void)dimension;
  *(Name *)name = path_of(scale);
  return 1;
}

/* The shape and the bytes of a compressed dataset's chunks; false for any other dataset. */
static bool find_packed_chunk(hid_t dataset, const Array *array, hsize_t *chunk, double *bytes) {
  const hid_t creation = H5Dget_create_plist(dataset);
  const bool is_packed = H5Pget_layout(creation) == H5D_CHUNKED && H5Pget_nfilters(creation) > 0 &&
                         H5Pget_chunk(creation, H5S_MAX_RANK, chunk) == array->rank;
  H5Pclose(creation);
  if (!is_packed) return false;
  *bytes = array->type.bits / 8.0;
  for (int d = 0; d < array->rank; d++) *bytes *= (double)chunk[d];
  return true;
}

static bool describe(hid_t dataset, Array *array) {
  hsize_t shape[H5S_MAX_RANK];
  const hid_t space = H5Dget_space(dataset);
  *array = (Array){.name = path_of(dataset),
                   .type = sample_type(H5Dget_type(dataset)),
                   .rank = H5Sget_simple_extent_dims(space, shape, NULL)};
  H5Sclose(space);
  if (array->rank < 0 || array->rank > ARRAY_RANK_LIMIT) return false;
  for (int d = 0; d < array->rank; d++) {
    array->shape[d] = (long long)shape[d];
    H5DSiterate_scales(dataset, d, NULL, name_scale, &array->dimensions[d]);
  }
  find_packed_chunk(dataset, array, shape, &array->chunk_bytes);
  if (array->rank == 1 && H5DSis_scale(dataset) > 0) array->dimensions[0] = array->name;
  return true;
}

static Presence find(void *opened, const char *name, Array *array) {
  const File *file = opened;
  const hid_t object = H5Oopen(file->file, name, H5P_DEFAULT);
  if (object < 0)
    return H5Lexists(file->file, name, H5P_DEFAULT) > 0 ? ARRAY_UNREADABLE : ARRAY_MISSING;
  const bool is_array = H5Iget_type(object) == H5I_DATASET && describe(object, array);
  H5Oclose(object);
  Name label = {""};
  read_text(opened, name, "NAME", label.text, sizeof label);
  return is_array && !strstr(label.text, "not a netCDF variable") ? ARRAY_FOUND : ARRAY_MISSING;
}

/* Room for all the chunks that a slab meets, so that each is unpacked once. Many narrow chunks that
 * each span all rows would be the whole raster, and are not kept. */
static bool size_cache(hid_t dataset, const Array *array, const Slab *usual, hid_t access) {
  hsize_t chunk[H5S_MAX_RANK];
  double bytes;
  if (!find_packed_chunk(dataset, array, chunk, &bytes)) return true;
  double chunks = 1;
  for (int d = 0; d < array->rank; d++) {
    const hsize_t first = usual->start[d] / chunk[d];
    const hsize_t last = (usual->start[d] + usual->count[d] - 1) / chunk[d];
    chunks *= (double)(last - first + 1);
  }
  const bool fits = chunks <= 64 || chunks * bytes <= 1 << 28;
  if (fits)
    H5Pset_chunk_cache(access, 4 * (size_t)chunks + 521, (size_t)fmax(chunks * bytes, 1 << 20), 0);
  return fits;
}

static void *open_array(void *opened, const Array *array, const Slab *usual, bool *is_cached) {
  const File *file = opened;
  const hid_t probe = H5Dopen2(file->file, array->name.text, H5P_DEFAULT);
  if (probe < 0) return NULL;
  const hid_t access = H5Pcreate(H5P_DATASET_ACCESS);
  *is_cached = size_cache(probe, array, usual, access);
  H5Dclose(probe);
  hid_t *dataset = malloc(sizeof *dataset);
  if (dataset) *dataset = H5Dopen2(file->file, array->name.text, access);
  H5Pclose(access);
  return dataset;
}

static bool read_slab(void *opened, const Slab *slab, double *values) {
  const hid_t dataset = *(hid_t *)opened, space = H5Dget_space(dataset);
  hsize_t start[ARRAY_RANK_LIMIT], count[ARRAY_RANK_LIMIT];
  for (int d = 0; d < ARRAY_RANK_LIMIT; d++) {
    start[d] = slab->start[d];
    count[d] = slab->count[d];
  }
  /* With another rank in memory, HDF5 would map chunks element by element. */
  const hid_t memory = H5Screate_simple(H5Sget_simple_extent_ndims(space), count, NULL);
  const bool done = H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
                    H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values) >= 0;
  H5Sclose(memory);
  H5Sclose(space);
  return done;
}

static void close_array(void *opened) {
  H5Dclose(*(hid_t *)opened);
  free(opened);
}

const ArrayFormat hdf5_arrays = {open_file, close_file, name_at,   find,       read_numbers,
                                 read_text, open_array, read_slab, close_array};
