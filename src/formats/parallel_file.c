#include "formats/parallel_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "base/agree.h"
#include "formats/io_hints.h"

/* MPI's own text is a stack of many lines, and its classes lump most causes together. The system's
 * number, cleared before the call, is the better witness where a file operation can have set it. */
static int cause_of(int code) {
  static const int causes[] = {EIO,   ENOSPC, EDQUOT, EFBIG,  EACCES, EPERM,
                               EROFS, ESTALE, EMFILE, ENFILE, ENOMEM, ESHUTDOWN};
  for (size_t n = 0; n < sizeof causes / sizeof *causes; n++)
    if (errno == causes[n]) return errno;
  int kind;
  MPI_Error_class(code, &kind);
  return kind == MPI_ERR_NO_SUCH_FILE ? ENOENT : 0;
}

/* Leaves errno at 0 if the cause is unknown. */
static shoal_status outcome(int code, const char *action, const Path *path, shoal_error *error) {
  if (code == MPI_SUCCESS) return SHOAL_OK;
  const int cause = cause_of(code);
  char text[MPI_MAX_ERROR_STRING];
  int length;
  MPI_Error_string(code, text, &length);
  const char *last_line = strrchr(text, '\n');
  error_set(error, SHOAL_IO_FAILED, "cannot %s %s: %s", action, path->text,
            cause       ? strerror(cause)
            : last_line ? last_line + 1
                        : text);
  errno = cause;
  return SHOAL_IO_FAILED;
}

static const char *action_of(Access access) { return access == ACCESS_READ ? "read" : "write"; }

#ifdef ROMIO_VERSION
static bool is_on_nfs_without_locks(const Path *path) {
  enum { NFS = 0x6969 };
  Path parent = *path;
  struct statfs system;
  if (statfs(dirname(parent.text), &system) != 0 || system.f_type != NFS) return false;
  const int file = open(path->text, O_RDONLY | O_CLOEXEC);
  if (file < 0) return true; /* yet to be made, and by one rank, which needs no lock */
  const bool is_refused = fcntl(file, F_SETLK, &(struct flock){.l_type = F_RDLCK}) != 0;
  close(file);
  return is_refused;
}

/* MPICH takes what stands before a colon for the name of a file system, and its driver for NFS
 * aborts without locks. The plain driver is safe there, since no two ranks write to one page. */
static const char *driver_for(MPI_Comm comm, const Path *path) {
  int rank;
  MPI_Comm_rank(comm, &rank);
  int is_plain = rank == 0 && (strchr(path->text, ':') || is_on_nfs_without_locks(path));
  MPI_Bcast(&is_plain, 1, MPI_INT, 0, comm);
  return is_plain ? "ufs:" : "";
}
#else
#define driver_for(comm, path) ""
#endif

static int count_nodes(MPI_Comm comm) {
  MPI_Comm node;
  int rank;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_rank(node, &rank);
  MPI_Comm_free(&node);
  int nodes = rank == 0;
  MPI_Allreduce(MPI_IN_PLACE, &nodes, 1, MPI_INT, MPI_SUM, comm);
  return nodes;
}

/* Of two limits, of which 0 is none. */
static long long least(long long a, long long b) { return a && (a < b || !b) ? a : b; }

/* Unless told otherwise: one rank on each node, but no more than the file has stripes, so that two
 * do not contend for one server. The hints in force include the site's and the file's own. */
static void share_out(ParallelFile *file, MPI_Info given) {
  enum { PAGE = 1 << 16, USUAL = 1 << 24, LARGEST = 1 << 30 };
  MPI_Info used;
  MPI_File_get_info(file->handle, &used);
  const long long buffer = io_hints_number(used, "cb_buffer_size");
  const long long piece = least(buffer ? buffer : USUAL, io_hints_number(used, "striping_unit"));
  struct {
    long long asked, nodes, stripes, piece;
  } first = {io_hints_number(given, "cb_nodes"), io_hints_number(used, "cb_nodes"),
             io_hints_number(used, "striping_factor"), least(piece, LARGEST)};
  MPI_Info_free(&used);
  MPI_Bcast(&first, sizeof first, MPI_BYTE, 0, file->comm);
  if (!first.asked && !first.nodes) first.nodes = count_nodes(file->comm);
  int ranks;
  MPI_Comm_size(file->comm, &ranks);
  file->aggregators =
      (int)least(first.asked ? first.asked : least(first.nodes, first.stripes), ranks);
  file->piece = (int)((first.piece + PAGE - 1) / PAGE * PAGE);
}

shoal_status parallel_file_open(MPI_Comm comm, const Path *path, Access access, const char *hints,
                                ParallelFile *file, shoal_error *error) {
  static const int modes[] = {MPI_MODE_RDONLY, MPI_MODE_WRONLY, MPI_MODE_WRONLY | MPI_MODE_CREATE};
  static const char *const actions[] = {"read", "open", "create"};
  *file = (ParallelFile){.path = path, .access = access};
  const Path actual = access == ACCESS_READ ? *path : path_partial(path);
  char name[PATH_MAX + 8];
  snprintf(name, sizeof name, "%s%s", driver_for(comm, &actual), actual.text);
  MPI_Info info = io_hints_info(hints);
  errno = 0;
  const int code = MPI_File_open(comm, name, modes[access], info, &file->handle);
  shoal_status status = outcome(code, actions[access], path, error);
  /* MPI tells every rank of a failure, but only that on which it happened knows why. */
  status = agree_on_first(comm, status, errno == 0, error);
  if (!status) {
    MPI_File_set_errhandler(file->handle, MPI_ERRORS_RETURN);
    MPI_Comm_dup(comm, &file->comm);
    share_out(file, info);
  }
  MPI_Info_free(&info);
  return status;
}

/* A network file system may report a failed write only at the sync, or at the close. */
shoal_status parallel_file_close(ParallelFile *file, shoal_status status, shoal_error *error) {
  const char *action = action_of(file->access);
  errno = 0;
  int code = file->access == ACCESS_READ ? MPI_SUCCESS : MPI_File_sync(file->handle);
  if (!status) status = outcome(code, action, file->path, error);
  errno = 0;
  code = MPI_File_close(&file->handle);
  if (!status) status = outcome(code, action, file->path, error);
  status = agree(file->comm, status, error);
  MPI_Comm_free(&file->comm);
  return status;
}

shoal_status parallel_file_move(const ParallelFile *file, MPI_Offset offset, void *bytes, int size,
                                shoal_error *error) {
  const char *action = action_of(file->access);
  for (int done = 0, count; done < size; done += count) {
    char *next = (char *)bytes + done;
    MPI_Status moved;
    errno = 0;
    const int code =
        file->access == ACCESS_READ
            ? MPI_File_read_at(file->handle, offset + done, next, size - done, MPI_BYTE, &moved)
            : MPI_File_write_at(file->handle, offset + done, next, size - done, MPI_BYTE, &moved);
    TRY(outcome(code, action, file->path, error));
    const int cause = cause_of(code); /* Open MPI returns a failed call as one that moved nothing */
    MPI_Get_count(&moved, MPI_BYTE, &count);
    if (count <= 0 && cause)
      return FAIL(error, SHOAL_IO_FAILED, "cannot %s %s: %s", action, file->path->text,
                  strerror(cause));
    if (count <= 0)
      return FAIL(error, SHOAL_IO_FAILED, "cannot %s %s beyond byte %lld", action, file->path->text,
                  (long long)offset + done);
  }
  return SHOAL_OK;
}

shoal_status parallel_file_resize(const ParallelFile *file, MPI_Offset size, shoal_error *error) {
  errno = 0;
  return outcome(MPI_File_set_size(file->handle, size), "write", file->path, error);
}
