#include "formats/hdf5_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "formats/version.h"

/* HDF5 prints its own stack of errors unless told not to; the host program's choice is restored. */
typedef struct {
  H5E_auto2_t report;
  void *data;
} Reporting;

static Reporting silence(void) {
  Reporting saved = {0};
  H5Eget_auto2(H5E_DEFAULT, &saved.report, &saved.data);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  return saved;
}

static void restore(Reporting saved) { H5Eset_auto2(H5E_DEFAULT, saved.report, saved.data); }

enum { CREATE = -1 };

/* MPICH's MPI-IO takes what stands before a colon for the name of a file system. */
#ifdef ROMIO_VERSION
static const char file_system[] = "ufs:";
#else
static const char file_system[] = "";
#endif

static hid_t open_file(MPI_Comm comm, const char *path, int mode) {
  char name[PATH_MAX + 8];
  snprintf(name, sizeof name, "%s%s", strchr(path, ':') ? file_system : "", path);
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL);
  /* The 1.8 format is the oldest with checksums on its metadata and with attributes of any size. */
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
  const hid_t file = mode == CREATE ? H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access)
                                    : H5Fopen(name, (unsigned)mode, access);
  H5Pclose(access);
  return file;
}

static int rank_in(MPI_Comm comm) {
  int rank;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

static shoal_status hdf5_failure(const char *action, const Path *path, shoal_error *error) {
  return FAIL(error, SHOAL_IO_FAILED, "HDF5 cannot %s %s", action, path->text);
}

static shoal_status lay_out(const Path *path, size_t length, size_t metadata,
                            const Contents *contents, shoal_error *error) {
  TRY(file_try_out(path, length, metadata, error));
  const hid_t file = open_file(MPI_COMM_SELF, path_partial(path).text, CREATE);
  const bool is_laid_out = file >= 0 && contents->lay_out(file, contents->context);
  return H5Fclose(file) >= 0 && is_laid_out ? SHOAL_OK : hdf5_failure("create", path, error);
}

/* HDF5 and MPI-IO may hang or crash after a write that fails, so a disk or a quota must run out
 * before they start. Each rank claims whole mebibytes, so that no two touch one page. */
static shoal_status prepare(MPI_Comm comm, const Grid *grid, const Path *path,
                            const Contents *contents, shoal_error *error) {
  int ranks;
  MPI_Comm_size(comm, &ranks);
  const size_t header = 4096, mebibyte = 1 << 20, rank = rank_in(comm);
  const size_t metadata = contents->other_bytes + header * (contents->planes + 8);
  const size_t length =
      metadata + sizeof(double) * grid->cells[0] * grid->cells[1] * contents->planes;
  TRY(agree(comm, rank == 0 ? lay_out(path, length, metadata, contents, error) : SHOAL_OK, error));
  const size_t share = (length / ranks / mebibyte + 1) * mebibyte;
  return agree(comm,
               rank * share < length ? file_reserve(path, rank * share, share, error) : SHOAL_OK,
               error);
}

static bool move_plane(hid_t file, Block block, Plane plane, bool writes, double *values) {
  const hsize_t start[3] = {plane.layer, block.first[1], block.first[0]};
  const hsize_t shape[3] = {1, block.cells[1], block.cells[0]};
  const int skipped = plane.layer < 0;
  const hid_t dataset = H5Dopen2(file, plane.dataset, H5P_DEFAULT), space = H5Dget_space(dataset);
  const hid_t memory = H5Screate_simple(3 - skipped, shape + skipped, NULL);
  const hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
  H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
  const bool moved =
      H5Sget_simple_extent_ndims(space) == 3 - skipped &&
      H5Sselect_hyperslab(space, H5S_SELECT_SET, start + skipped, NULL, shape + skipped, NULL) >=
          0 &&
      (writes ? H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, space, transfer, values)
              : H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, transfer, values)) >= 0;
  H5Pclose(transfer);
  H5Sclose(memory);
  H5Sclose(space);
  H5Dclose(dataset);
  return moved;
}

/* A rank on which one plane fails still takes part in the others, which are collective. */
static shoal_status move_planes(MPI_Comm comm, Block block, const Path *path,
                                const Contents *contents, bool writes, shoal_error *error) {
  double *values = malloc(sizeof *values * block.cells[0] * block.cells[1]);
  const hid_t file = writes ? open_file(comm, path_partial(path).text, H5F_ACC_RDWR)
                            : open_file(comm, path->text, H5F_ACC_RDONLY);
  shoal_status status = file < 0 ? hdf5_failure("open", path, error) : SHOAL_OK;
  status = agree(comm, values ? status : FAIL_MEMORY(error), error);
  bool is_whole = true;
  for (int n = 0; !status && n < contents->planes; n++) {
    if (writes) contents->transfer(n, values, contents->context);
    is_whole &= move_plane(file, block, contents->locate(n, contents->context), writes, values);
    if (is_whole && !writes) contents->transfer(n, values, contents->context);
  }
  free(values);
  if (!status && writes) is_whole &= H5Fflush(file, H5F_SCOPE_LOCAL) >= 0;
  is_whole &= H5Fclose(file) >= 0;
  TRY(status);
  return agree(comm, is_whole ? SHOAL_OK : hdf5_failure(writes ? "write" : "read", path, error),
               error);
}

shoal_status hdf5_write(MPI_Comm comm, const Grid *grid, Block block, const Path *path,
                        const Contents *contents, shoal_error *error) {
  const Reporting saved = silence();
  const bool leads = rank_in(comm) == 0;
  shoal_status status = prepare(comm, grid, path, contents, error);
  if (!status) status = move_planes(comm, block, path, contents, true, error);
  if (!status) status = agree(comm, leads ? file_publish(path, error) : SHOAL_OK, error);
  if (status && leads) file_abandon(path);
  restore(saved);
  return status;
}

shoal_status hdf5_read(MPI_Comm comm, Block block, const Path *path, const Contents *contents,
                       shoal_error *error) {
  const Reporting saved = silence();
  const shoal_status status = move_planes(comm, block, path, contents, false, error);
  restore(saved);
  return status;
}

bool hdf5_inspect(const Path *path, bool (*read)(hid_t file, void *context), void *context) {
  const Reporting saved = silence();
  const hid_t file = open_file(MPI_COMM_SELF, path->text, H5F_ACC_RDONLY);
  const bool is_read = file >= 0 && read(file, context);
  H5Fclose(file);
  restore(saved);
  return is_read;
}

bool hdf5_add_dataset(hid_t file, const char *name, int rank, const hsize_t *shape,
                      const double *values) {
  const hid_t space = H5Screate_simple(rank, shape, NULL), creation = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
  H5Pset_obj_track_times(creation, false);
  const hid_t dataset =
      H5Dcreate2(file, name, H5T_IEEE_F64LE, space, H5P_DEFAULT, creation, H5P_DEFAULT);
  const bool is_written =
      !values || H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
  H5Pclose(creation);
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
