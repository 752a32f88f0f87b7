#include "formats/hdf5_objects.h"

#include <stdlib.h>
#include <string.h>

#include "formats/version.h"

Hdf5Reporting hdf5_silence(void) {
  Hdf5Reporting saved = {0};
  H5Eget_auto2(H5E_DEFAULT, &saved.report, &saved.data);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  return saved;
}

void hdf5_restore(Hdf5Reporting saved) { H5Eset_auto2(H5E_DEFAULT, saved.report, saved.data); }

hid_t hdf5_access_without_locks(void) {
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(access, false, true);
#else
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0); /* these versions have no other way */
#endif
  return access;
}

bool hdf5_add_dataset(hid_t file, const char *name, int rank, const hsize_t *shape,
                      const double *values) {
  const hid_t space = H5Screate_simple(rank, shape, NULL), creation = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
  H5Pset_obj_track_times(creation, false);
  const hid_t dataset =
      H5Dcreate2(file, name, H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, creation, H5P_DEFAULT);
  const bool is_written =
      !values || H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
  H5Pclose(creation);
  H5Sclose(space);
  return H5Dclose(dataset) >= 0 && is_written;
}

bool hdf5_add_ticks(hid_t file, const char *name, hsize_t count, double low, double spacing,
                    double shift) {
  enum { PIECE = 4096 };
  if (!hdf5_add_dataset(file, name, 1, &count, NULL)) return false;
  const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT), space = H5Dget_space(dataset);
  bool is_written = true;
  for (hsize_t first = 0; is_written && first < count; first += PIECE) {
    const hsize_t size = count - first < PIECE ? count - first : PIECE;
    double ticks[PIECE];
    for (hsize_t n = 0; n < size; n++) ticks[n] = low + ((double)(first + n) + shift) * spacing;
    const hid_t memory = H5Screate_simple(1, &size, NULL);
    H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, NULL, &size, NULL);
    is_written = H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, ticks) >= 0;
    H5Sclose(memory);
  }
  H5Sclose(space);
  return H5Dclose(dataset) >= 0 && is_written;
}

bool hdf5_set(hid_t file, const char *name, hid_t type, size_t count, const void *values) {
  const hid_t space = H5Screate_simple(count != 1, (hsize_t[]){count}, NULL);
  const hid_t attribute = H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
  const bool is_written = H5Awrite(attribute, type, values) >= 0;
  H5Sclose(space);
  return H5Aclose(attribute) >= 0 && is_written;
}

bool hdf5_get(hid_t file, const char *name, hid_t type, size_t count, void *values) {
  const hid_t attribute = H5Aopen(file, name, H5P_DEFAULT), space = H5Aget_space(attribute);
  const bool is_read = H5Sget_simple_extent_npoints(space) == (hssize_t)count &&
                       H5Aread(attribute, type, values) >= 0;
  H5Sclose(space);
  H5Aclose(attribute);
  return is_read;
}

/* Of fixed length, since HDF5 keeps no checksum on text of variable length. */
static hid_t text_type(size_t size) {
  const hid_t type = H5Tcopy(H5T_C_S1);
  H5Tset_size(type, size);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}

bool hdf5_set_text(hid_t file, const char *name, const char *text) {
  const hid_t type = text_type(strlen(text) + 1);
  const bool is_set = hdf5_set(file, name, type, 1, text);
  H5Tclose(type);
  return is_set;
}

char *hdf5_get_text(hid_t file, const char *name) {
  H5A_info_t info;
  if (H5Aget_info_by_name(file, ".", name, &info, H5P_DEFAULT) < 0) return NULL;
  char *text = calloc(info.data_size + 1, 1);
  const hid_t type = text_type(info.data_size + 1);
  if (text && !hdf5_get(file, name, type, 1, text)) {
    free(text);
    text = NULL;
  }
  H5Tclose(type);
  return text;
}

bool hdf5_set_origin(hid_t file, const char *resolved_case) {
  return hdf5_set(file, "format_version", H5T_NATIVE_INT, 1, &(int){FORMAT_VERSION}) &&
         hdf5_set_text(file, "shoal_version", SHOAL_VERSION) &&
         hdf5_set_text(file, "case", resolved_case);
}
