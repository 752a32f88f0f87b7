/* Preloaded to make a local disk behave as a cluster's may. It reads three variables:
 *   DISK_KIND   lustre, which has no locks and no fallocate; or nfs, which also says that it is NFS
 *   DISK_FAULT  "CALL ERRNO RANK NAME SKIP": on that rank pwrite, pread, fsync or close fails on
 *               files with NAME in their paths, after SKIP such calls
 *   DISK_LOG    a file that gets a line "RANK CALL FILE A B" for each call on an HDF5 file */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <mpi.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#define EXPORT __attribute__((visibility("default")))
#define ALSO(name, original) EXPORT extern __typeof__(name)(name) __attribute__((alias(#original)))
#define NEXT(name)        \
  __typeof__(name) *next; \
  *(void **)&next = dlsym(RTLD_NEXT, #name)

static long rank(void) {
  const char *text = getenv("PMI_RANK");
  if (!text) text = getenv("OMPI_COMM_WORLD_RANK");
  return text ? strtol(text, NULL, 10) : 0;
}

static void note(const char *call, const char *path, long long first, long long second) {
  const char *log = getenv("DISK_LOG"), *name = strrchr(path, '/');
  if (!log || !name || !strstr(name, ".h5")) return;
  const int file = open(log, O_WRONLY | O_APPEND | O_CREAT, 0666);
  dprintf(file, "%ld %s %s %lld %lld\n", rank(), call, name + 1, first, second);
  syscall(SYS_close, file);
}

static int refuse(int cause) {
  errno = cause;
  return -1;
}

/* The errno with which this call is to fail, or 0. */
static int fault(const char *call, int file, long long offset, long long size) {
  static long count;
  const int saved = errno;
  char link[32], path[PATH_MAX] = "", words[5][64];
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  if (readlink(link, path, sizeof path - 1) > 0) note(call, path, offset, size);
  const char *plan = getenv("DISK_FAULT");
  const bool fails = plan &&
                     sscanf(plan, "%63s %63s %63s %63s %63s", words[0], words[1], words[2],
                            words[3], words[4]) == 5 &&
                     !strcmp(call, words[0]) && rank() == strtol(words[2], NULL, 10) &&
                     strstr(path, words[3]) && count++ >= strtol(words[4], NULL, 10);
  errno = saved;
  return fails ? (int)strtol(words[1], NULL, 10) : 0;
}

EXPORT ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset) {
  const int cause = fault("pwrite", file, offset, (long long)size);
  return cause ? refuse(cause) : syscall(SYS_pwrite64, file, bytes, size, offset);
}
ALSO(pwrite64, pwrite);

EXPORT ssize_t pread(int file, void *bytes, size_t size, off_t offset) {
  const int cause = fault("pread", file, offset, (long long)size);
  return cause ? refuse(cause) : syscall(SYS_pread64, file, bytes, size, offset);
}
ALSO(pread64, pread);

EXPORT int fsync(int file) {
  const int cause = fault("fsync", file, 0, 0);
  return cause ? refuse(cause) : (int)syscall(SYS_fsync, file);
}

EXPORT int close(int file) {
  const int cause = fault("close", file, 0, 0), result = (int)syscall(SYS_close, file);
  return cause ? refuse(cause) : result;
}

EXPORT int flock(int file, int operation) {
  return getenv("DISK_KIND") ? refuse(ENOSYS) : (int)syscall(SYS_flock, file, operation);
}

EXPORT int fcntl(int file, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  const bool locks = command == F_GETLK || command == F_SETLK || command == F_SETLKW ||
                     command == F_OFD_GETLK || command == F_OFD_SETLK || command == F_OFD_SETLKW;
  if (locks && getenv("DISK_KIND")) return refuse(ENOSYS);
  NEXT(fcntl);
  return next(file, command, argument);
}
ALSO(fcntl64, fcntl);

/* Its stand-in posix_fallocate writes a byte to every block, by calls that cannot be seen here. */
EXPORT int fallocate(int file, int mode, off_t offset, off_t size) {
  return getenv("DISK_KIND") ? refuse(EOPNOTSUPP)
                             : (int)syscall(SYS_fallocate, file, mode, offset, size);
}

EXPORT int posix_fallocate(int file, off_t offset, off_t size) {
  fault("posix_fallocate", file, offset, size);
  NEXT(posix_fallocate);
  return next(file, offset, size);
}

EXPORT int statfs(const char *path, struct statfs *system) {
  NEXT(statfs);
  const int result = next(path, system);
  const char *kind = getenv("DISK_KIND");
  if (result == 0 && kind && !strcmp(kind, "nfs") && !strstr(path, "/dev/"))
    system->f_type = 0x6969;
  return result;
}

/* Notes whether the file is there already, and the hint striping_factor. */
EXPORT int MPI_File_open(MPI_Comm comm, const char *name, int mode, MPI_Info info, MPI_File *file) {
  __typeof__(MPI_Info_get) *get;
  *(void **)&get = dlsym(RTLD_NEXT, "MPI_Info_get");
  char value[32] = "0";
  int is_set;
  get(info, "striping_factor", sizeof value - 1, value, &is_set);
  note("MPI_File_open", name, access(name, F_OK) == 0, strtol(value, NULL, 10));
  NEXT(MPI_File_open);
  return next(comm, name, mode, info, file);
}
