#include "formats/hdf5_file.h"

#include <stdlib.h>

#include "base/agree.h"
#include "formats/aggregation.h"
#include "formats/hdf5_image.h"

/* The offset of a plane that is not a plain array of doubles, as after h5repack has compressed it.
 */
enum { REPACKED = -1 };

typedef struct {
  const Grid *grid;
  Block block;
  const Contents *contents;
  long long *offsets; /* in the file, in bytes */
} Planes;

static int rank_in(MPI_Comm comm) {
  int rank;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

static long long plane_bytes(const Grid *grid) {
  return (long long)sizeof(double) * grid->cells[0] * grid->cells[1];
}

static bool holds_plane(hid_t space, const Grid *grid, Plane plane) {
  hsize_t shape[H5S_MAX_RANK];
  const int rank = H5Sget_simple_extent_dims(space, shape, NULL);
  return (plane.layer < 0 ? rank == 2 : rank == 3 && (hsize_t)plane.layer < shape[0]) &&
         shape[rank - 2] == (hsize_t)grid->cells[1] && shape[rank - 1] == (hsize_t)grid->cells[0];
}

static bool find_plane(hid_t file, const Grid *grid, Plane plane, long long *offset) {
  const hid_t dataset = H5Dopen2(file, plane.dataset, H5P_DEFAULT);
  const hid_t space = H5Dget_space(dataset), type = H5Dget_type(dataset);
  const bool is_found = holds_plane(space, grid, plane);
  const haddr_t address = H5Dget_offset(dataset);
  *offset = address == HADDR_UNDEF || H5Tequal(type, H5T_NATIVE_DOUBLE) <= 0
                ? REPACKED
                : (long long)address + (plane.layer < 0 ? 0 : plane.layer * plane_bytes(grid));
  H5Tclose(type);
  H5Sclose(space);
  H5Dclose(dataset);
  return is_found;
}

static bool find_planes(hid_t file, void *context) {
  const Planes *planes = context;
  const Contents *contents = planes->contents;
  for (int n = 0; n < contents->planes; n++)
    if (!find_plane(file, planes->grid, contents->locate(n, contents->context),
                    &planes->offsets[n]))
      return false;
  return true;
}

static bool are_plain(const Planes *planes) {
  for (int n = 0; n < planes->contents->planes; n++)
    if (planes->offsets[n] == REPACKED) return false;
  return true;
}

/* Collective. Agree on `status`, and pass rank 0's offsets on. */
static shoal_status share_offsets(MPI_Comm comm, const Planes *planes, shoal_status status,
                                  shoal_error *error) {
  TRY(agree(comm, status, error));
  MPI_Bcast(planes->offsets, planes->contents->planes, MPI_LONG_LONG, 0, comm);
  return status;
}

static shoal_status move_planes(MPI_Comm comm, const Planes *planes, const Path *path,
                                Access access, shoal_error *error) {
  const Contents *contents = planes->contents;
  if (contents->planes == 0) return SHOAL_OK;
  const Arrays arrays = {contents->planes, planes->offsets, contents->transfer, contents->context};
  ParallelFile file;
  TRY(parallel_file_open(comm, path, access, contents->hints, &file, error));
  const shoal_status status = aggregation_move(&file, planes->grid, planes->block, &arrays, error);
  return parallel_file_close(&file, status, error);
}

static bool lay_out(hid_t file, void *context) {
  const Contents *contents = ((Planes *)context)->contents;
  return contents->lay_out(file, contents->context) && find_planes(file, context) &&
         are_plain(context);
}

static shoal_status create(Planes *planes, const Path *path, shoal_error *error) {
  const Contents *contents = planes->contents;
  const long long header = 4096, bytes = plane_bytes(planes->grid);
  const size_t length = contents->other_bytes + 8 * header + (header + bytes) * contents->planes;
  const Image image = {length, lay_out, planes, planes->offsets, contents->planes, bytes};
  return hdf5_image_write(&image, path, contents->hints, error);
}

shoal_status hdf5_write(MPI_Comm comm, const Grid *grid, Block block, const Path *path,
                        const Contents *contents, shoal_error *error) {
  const bool leads = rank_in(comm) == 0;
  Planes planes = {grid, block, contents, calloc(contents->planes + 1, sizeof(long long))};
  shoal_status status = planes.offsets ? SHOAL_OK : FAIL_MEMORY(error);
  if (!status && leads) status = create(&planes, path, error);
  status = share_offsets(comm, &planes, status, error);
  if (!status) status = move_planes(comm, &planes, path, ACCESS_WRITE, error);
  if (!status) status = agree(comm, leads ? file_publish(path, error) : SHOAL_OK, error);
  if (status && leads) file_abandon(path);
  free(planes.offsets);
  return status;
}

static bool read_block(hid_t file, Block block, Plane plane, double *values) {
  const hsize_t start[3] = {plane.layer, block.first[1], block.first[0]};
  const hsize_t shape[3] = {1, block.cells[1], block.cells[0]};
  const int skipped = plane.layer < 0;
  const hid_t dataset = H5Dopen2(file, plane.dataset, H5P_DEFAULT), space = H5Dget_space(dataset);
  const hid_t memory = H5Screate_simple(3 - skipped, shape + skipped, NULL);
  const bool is_read = H5Sselect_hyperslab(space, H5S_SELECT_SET, start + skipped, NULL,
                                           shape + skipped, NULL) >= 0 &&
                       H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values) >= 0;
  H5Sclose(memory);
  H5Sclose(space);
  H5Dclose(dataset);
  return is_read;
}

static bool read_repacked(hid_t file, void *context) {
  const Planes *planes = context;
  const Contents *contents = planes->contents;
  double *values = malloc(sizeof *values * planes->block.cells[0] * planes->block.cells[1]);
  bool is_read = values;
  for (int n = 0; is_read && n < contents->planes; n++) {
    is_read = read_block(file, planes->block, contents->locate(n, contents->context), values);
    if (is_read) contents->transfer(n, values, contents->context);
  }
  free(values);
  return is_read;
}

static shoal_status inspect(const Path *path, bool (*read)(hid_t file, void *context),
                            Planes *planes, shoal_error *error) {
  return hdf5_inspect(path, read, planes)
             ? SHOAL_OK
             : FAIL(error, SHOAL_IO_FAILED, "HDF5 cannot read %s", path->text);
}

shoal_status hdf5_read(MPI_Comm comm, const Grid *grid, Block block, const Path *path,
                       const Contents *contents, shoal_error *error) {
  Planes planes = {grid, block, contents, calloc(contents->planes + 1, sizeof(long long))};
  shoal_status status = planes.offsets ? SHOAL_OK : FAIL_MEMORY(error);
  if (!status && rank_in(comm) == 0) status = inspect(path, find_planes, &planes, error);
  status = share_offsets(comm, &planes, status, error);
  if (!status)
    status = are_plain(&planes) ? move_planes(comm, &planes, path, ACCESS_READ, error)
                                : agree(comm, inspect(path, read_repacked, &planes, error), error);
  free(planes.offsets);
  return status;
}

bool hdf5_inspect(const Path *path, bool (*read)(hid_t file, void *context), void *context) {
  const Hdf5Reporting saved = hdf5_silence();
  const hid_t access = hdf5_access_without_locks();
  const hid_t file = H5Fopen(path->text, H5F_ACC_RDONLY, access);
  H5Pclose(access);
  const bool is_read = file >= 0 && read(file, context);
  H5Fclose(file);
  hdf5_restore(saved);
  return is_read;
}
