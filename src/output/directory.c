#include "output/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define DAMAGED_SUFFIX ".damaged"

static shoal_status make_directories(const char *directory, shoal_error *error) {
  if (strlen(directory) + 2 >= PATH_MAX - NAME_MAX) {
    errno = ENAMETOOLONG;
    return file_failure("create the output directory", "of that name", error);
  }
  Path path = path_in(directory, "%s", "");
  for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    if (access(path.text, F_OK) != 0 && mkdir(path.text, 0777) != 0 && errno != EEXIST)
      return file_failure("create the output directory", directory, error);
    *slash = '/';
  }
  return SHOAL_OK;
}

shoal_status directory_claim(const char *directory, FILE *log, int *lock, shoal_error *error) {
  TRY(make_directories(directory, error));
  *lock = open(path_in(directory, ".lock").text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (*lock < 0) return file_failure("write in the output directory", directory, error);
  /* The ranks of a run that was just killed may take a moment to go. */
  for (int attempt = 0; attempt <= 20; attempt++) {
    if (flock(*lock, LOCK_EX | LOCK_NB) == 0) return SHOAL_OK;
    if (errno != EWOULDBLOCK) {
      if (log)
        fprintf(log, "note: %s cannot be locked (%s), so nothing keeps a second run out of it\n",
                directory, strerror(errno));
      return SHOAL_OK;
    }
    usleep(25000);
  }
  return FAIL(error, SHOAL_BAD_INPUT,
              "the output directory %s is in use by another run; wait for that one to end, or "
              "choose another -output_directory",
              directory);
}

typedef enum { FOREIGN, SINGLE, SNAPSHOT, CHECKPOINT, DAMAGED, PARTIAL } Kind;

typedef struct {
  Kind kind;
  long long number;
} Entry;

static bool strip_suffix(char *name, const char *suffix) {
  const size_t length = strlen(name), size = strlen(suffix);
  if (length <= size || strcmp(name + length - size, suffix) != 0) return false;
  name[length - size] = '\0';
  return true;
}

static Entry classify(const char *file) {
  static const char *const singles[] = {XDMF_FILE,     MESH_FILE,    DIAGNOSTICS_FILE, GAUGES_FILE,
                                        SECTIONS_FILE, SUMMARY_FILE, CASE_FILE};
  char name[NAME_MAX + 1], snapshot[64], checkpoint[64];
  snprintf(name, sizeof name, "%s", file);
  const bool is_partial = strip_suffix(name, PARTIAL_SUFFIX);
  const bool is_damaged = strip_suffix(name, DAMAGED_SUFFIX);
  Entry entry = {FOREIGN, strtoll(name + strcspn(name, "0123456789"), NULL, 10)};
  snprintf(snapshot, sizeof snapshot, SNAPSHOT_FILE, (int)entry.number);
  snprintf(checkpoint, sizeof checkpoint, CHECKPOINT_FILE, entry.number);
  if (!strcmp(name, snapshot)) entry.kind = SNAPSHOT;
  if (!strcmp(name, checkpoint)) entry.kind = CHECKPOINT;
  for (size_t n = 0; n < sizeof singles / sizeof *singles; n++)
    if (!strcmp(name, singles[n])) entry.kind = SINGLE;
  if (is_damaged) entry.kind = entry.kind == CHECKPOINT ? DAMAGED : FOREIGN;
  if (is_partial && entry.kind != FOREIGN) entry.kind = PARTIAL;
  return entry;
}

/* The next file of a run, or NULL, which closes the listing. */
static const char *next_entry(DIR *listing, Entry *entry) {
  if (!listing) return NULL;
  for (const struct dirent *file; (file = readdir(listing));) {
    *entry = classify(file->d_name);
    if (entry->kind != FOREIGN) return file->d_name;
  }
  closedir(listing);
  return NULL;
}

bool directory_holds_run(const char *directory) {
  bool found = false;
  Entry entry;
  for (DIR *listing = opendir(directory); next_entry(listing, &entry);)
    found = found || entry.kind != PARTIAL;
  return found;
}

long long directory_checkpoint_before(const char *directory, long long limit) {
  long long newest = -1;
  Entry entry;
  for (DIR *listing = opendir(directory); next_entry(listing, &entry);)
    if (entry.kind == CHECKPOINT && entry.number < limit && entry.number > newest)
      newest = entry.number;
  return newest;
}

static shoal_status remove_file(const Path *path, shoal_error *error) {
  return unlink(path->text) == 0 || errno == ENOENT ? SHOAL_OK
                                                    : file_failure("remove", path->text, error);
}

static shoal_status remove_files(const char *directory, bool only_checkpoints, shoal_error *error) {
  shoal_status status = SHOAL_OK;
  Entry entry;
  DIR *listing = opendir(directory);
  for (const char *name; (name = next_entry(listing, &entry));) {
    const Path path = path_in(directory, "%s", name);
    if (!status && (only_checkpoints ? entry.kind == CHECKPOINT : strcmp(name, CASE_FILE) != 0))
      status = remove_file(&path, error);
  }
  return status;
}

shoal_status directory_forget(const char *directory, shoal_error *error) {
  const Path summary = path_in(directory, SUMMARY_FILE);
  TRY(remove_file(&summary, error));
  return remove_files(directory, true, error);
}

shoal_status directory_clear(const char *directory, shoal_error *error) {
  return remove_files(directory, false, error);
}

shoal_status directory_rewind(const char *directory, long long step, int snapshots,
                              shoal_error *error) {
  shoal_status status = SHOAL_OK;
  Entry entry;
  DIR *listing = opendir(directory);
  for (const char *name; (name = next_entry(listing, &entry));) {
    const Path path = path_in(directory, "%s", name);
    if (status) continue;
    if (entry.kind == PARTIAL || (entry.kind == SNAPSHOT && entry.number >= snapshots))
      status = remove_file(&path, error);
    if (entry.kind == CHECKPOINT && entry.number > step &&
        rename(path.text, path_in(directory, "%s" DAMAGED_SUFFIX, name).text) != 0)
      status = file_failure("rename", path.text, error);
  }
  return status;
}
