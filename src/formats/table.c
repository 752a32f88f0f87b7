#include "formats/table.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool write_all(int file, const char *text, size_t size, off_t offset) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = pwrite(file, text + done, size - done, offset + (off_t)done);
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) done += (size_t)count;
  }
  return true;
}

shoal_status table_append(const Path *path, long long *bytes,
                          void (*print)(FILE *, bool is_new, const void *), const void *context,
                          shoal_error *error) {
  char *text = NULL;
  size_t size = 0;
  FILE *rows = open_memstream(&text, &size);
  if (!rows) return FAIL_MEMORY(error);
  print(rows, *bytes == 0, context);
  shoal_status status = fclose(rows) == 0 ? SHOAL_OK : FAIL_MEMORY(error);

  const int file = open(path->text, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (!status && (file < 0 || !write_all(file, text, size, *bytes)))
    status = file_failure("write", path->text, error);
  if (file >= 0 && close(file) != 0 && !status) status = file_failure("write", path->text, error);
  free(text);
  if (status) {
    table_rewind(path, bytes, &(shoal_error){0});
    return status;
  }
  *bytes += (long long)size;
  return SHOAL_OK;
}

shoal_status table_rewind(const Path *path, long long *bytes, shoal_error *error) {
  const int file = open(path->text, O_RDWR | O_CLOEXEC);
  if (file < 0 && errno != ENOENT) return file_failure("open", path->text, error);
  off_t size = file < 0 ? 0 : lseek(file, 0, SEEK_END);
  if (size > *bytes) size = *bytes;
  for (char last; size > 0 && pread(file, &last, 1, size - 1) == 1 && last != '\n';) size--;
  *bytes = size;
  if (file < 0) return SHOAL_OK;
  const bool is_cut = size > 0 ? ftruncate(file, size) == 0 : unlink(path->text) == 0;
  const shoal_status status = is_cut ? SHOAL_OK : file_failure("shorten", path->text, error);
  close(file);
  return status;
}

void table_print_text(FILE *file, const char *text) {
  const bool is_quoted = strpbrk(text, ",;\"\r\n");
  if (is_quoted) fputc('"', file);
  if (*text && strchr("=+-@'\t\r", *text)) fputc('\'', file);
  for (; *text; text++) {
    if (*text == '"') fputc('"', file);
    fputc(*text, file);
  }
  if (is_quoted) fputc('"', file);
}
