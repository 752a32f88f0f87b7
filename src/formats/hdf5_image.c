#include "formats/hdf5_image.h"

#include <sys/mman.h>
#include <unistd.h>

#include "formats/hdf5_objects.h"
#include "formats/parallel_file.h"

/* HDF5's driver for memory would fill the holes, and its default one refuses this name. */
static bool lay_out(const Image *image, int memory) {
  char name[32];
  snprintf(name, sizeof name, "/proc/self/fd/%d", memory);
  const Hdf5Reporting saved = hdf5_silence();
  const hid_t access = hdf5_access_without_locks();
  H5Pset_fapl_stdio(access);
  /* The 1.8 format is the oldest with checksums on its metadata and with attributes of any size. */
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
  const hid_t file = H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access);
  H5Pclose(access);
  const bool is_laid_out = file >= 0 && image->lay_out(file, image->context);
  const bool is_closed = H5Fclose(file) >= 0;
  hdf5_restore(saved);
  return is_laid_out && is_closed;
}

static long long next_hole(const Image *image, long long from, long long end) {
  for (int n = 0; n < image->hole_count; n++)
    if (image->holes[n] >= from && image->holes[n] < end) end = image->holes[n];
  return end;
}

static shoal_status copy_out(const Image *image, int memory, const ParallelFile *file,
                             shoal_error *error) {
  char bytes[1 << 16];
  const long long length = lseek(memory, 0, SEEK_END);
  for (long long at = 0; at < length;) {
    const long long end = next_hole(image, at, at + (long long)sizeof bytes);
    const ssize_t size = end == at ? 0 : pread(memory, bytes, end - at, at);
    if (end > at && size <= 0) return file_failure("lay out", file->path->text, error);
    TRY(parallel_file_move(file, at, bytes, (int)size, error));
    at += end == at ? image->hole_bytes : size;
  }
  return parallel_file_resize(file, length, error);
}

static shoal_status write_through(const Image *image, int memory, const Path *path,
                                  const char *hints, shoal_error *error) {
  /* A limit on the size of files holds in memory too, and HDF5 must not be the one to meet it. */
  if (ftruncate(memory, (off_t)image->length) != 0) return file_failure("write", path->text, error);
  if (!lay_out(image, memory))
    return FAIL(error, SHOAL_IO_FAILED, "HDF5 cannot lay out %s", path->text);
  file_abandon(path); /* one that a killed run has left would keep its stripes */
  ParallelFile file;
  TRY(parallel_file_open(MPI_COMM_SELF, path, ACCESS_CREATE, hints, &file, error));
  return parallel_file_close(&file, copy_out(image, memory, &file, error), error);
}

shoal_status hdf5_image_write(const Image *image, const Path *path, const char *hints,
                              shoal_error *error) {
  const int memory = memfd_create("shoal", MFD_CLOEXEC);
  if (memory < 0) return file_failure("lay out", path->text, error);
  const shoal_status status = write_through(image, memory, path, hints, error);
  close(memory);
  return status;
}
