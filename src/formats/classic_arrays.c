/* Classic netCDF as an ArrayFormat. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "formats/classic_header.h"

static shoal_status open_file(const char *path, void **opened, shoal_error *error) {
  *opened = malloc(sizeof(ClassicFile));
  return *opened ? classic_open(*opened, path, error) : FAIL_MEMORY(error);
}

static void close_file(void *file) {
  classic_close(file);
  free(file);
}

static bool name_at(void *opened, int index, Name *name) {
  const ClassicFile *file = opened;
  if (index < file->variables.count) *name = file->variables.at[index].name;
  return index < file->variables.count;
}

static const ClassicEntry *entry_named(const ClassicList *list, int owner, const char *name) {
  for (int k = 0; k < list->count; k++)
    if (list->at[k].owner == owner && !strcmp(list->at[k].name.text, name)) return &list->at[k];
  return NULL;
}

static Presence find(void *opened, const char *name, Array *array) {
  const ClassicFile *file = opened;
  const ClassicEntry *variable = entry_named(&file->variables, -1, name + (*name == '/'));
  if (!variable || variable->rank > ARRAY_RANK_LIMIT) return ARRAY_MISSING;
  *array = (Array){.name = variable->name, .type = variable->type, .rank = variable->rank};
  for (int d = 0; d < array->rank; d++) {
    array->shape[d] = file->dimensions.at[variable->dimensions[d]].length;
    array->dimensions[d] = file->dimensions.at[variable->dimensions[d]].name;
  }
  return ARRAY_FOUND;
}

static const ClassicEntry *attribute_of(const ClassicFile *file, const char *array,
                                        const char *name) {
  if (!*array) return entry_named(&file->attributes, -1, name);
  const ClassicEntry *variable = entry_named(&file->variables, -1, array);
  return variable ? entry_named(&file->attributes, (int)(variable - file->variables.at), name)
                  : NULL;
}

static bool read_values(const ClassicFile *file, SampleType type, long long offset, long long count,
                        double *values) {
  unsigned char bytes[1 << 15];
  const long long size = type.bits / 8, room = (long long)sizeof bytes / size;
  for (long long done = 0; done < count; done += room) {
    const long long length = count - done < room ? count - done : room;
    if (pread(fileno(file->stream), bytes, length * size, offset + done * size) != length * size)
      return false;
    for (long long k = 0; k < length; k++) values[done + k] = sample_packed(type, bytes, k);
  }
  return true;
}

static Attribute read_numbers(void *file, const char *array, const char *name) {
  const ClassicEntry *entry = attribute_of(file, array, name);
  Attribute numbers = {0};
  if (!entry || entry->type.kind == SAMPLE_OTHER || entry->length > ATTRIBUTE_LIMIT) return numbers;
  numbers.type = entry->type;
  if (read_values(file, entry->type, entry->offset, entry->length, numbers.at))
    numbers.count = (int)entry->length;
  return numbers;
}

static void read_text(void *opened, const char *array, const char *name, char *text, size_t room) {
  const ClassicFile *file = opened;
  const ClassicEntry *entry = attribute_of(file, array, name);
  if (!entry || entry->type.kind != SAMPLE_OTHER) return;
  const size_t length = (size_t)entry->length < room ? (size_t)entry->length : room - 1;
  const ssize_t done = pread(fileno(file->stream), text, length, entry->offset);
  text[done > 0 ? done : 0] = '\0';
}

typedef struct {
  const ClassicFile *file;
  const ClassicEntry *variable;
  long long strides[ARRAY_RANK_LIMIT]; /* in bytes */
} Opened;

static void *open_array(void *handle, const Array *array, const Slab *usual, bool *is_cached) {
  (void)usual;
  const ClassicFile *file = handle;
  const ClassicEntry *variable = entry_named(&file->variables, -1, array->name.text);
  Opened *opened = variable && array->type.kind != SAMPLE_OTHER ? malloc(sizeof *opened) : NULL;
  if (!opened) return NULL;
  *is_cached = true;
  *opened = (Opened){.file = file, .variable = variable};
  for (int d = array->rank - 1; d >= 0; d--)
    opened->strides[d] =
        d == array->rank - 1 ? array->type.bits / 8 : opened->strides[d + 1] * array->shape[d + 1];
  if (variable->has_records) opened->strides[0] = file->record_bytes;
  return opened;
}

static bool read_slab(void *handle, const Slab *slab, double *values) {
  const Opened *opened = handle;
  const ClassicEntry *variable = opened->variable;
  /* The last dimension along which the slab extends is read in one go, if it is contiguous. */
  int inner = variable->rank - 1;
  while (inner > 0 && slab->count[inner] == 1) inner--;
  const bool is_run = inner >= 0 && opened->strides[inner] == variable->type.bits / 8;
  const long long run = is_run ? slab->count[inner] : 1;
  long long total = 1;
  for (int d = 0; d < variable->rank; d++) total *= slab->count[d];
  for (long long done = 0; done < total; done += run) {
    long long offset = variable->offset, rest = done;
    for (int d = variable->rank - 1; d >= 0; rest /= slab->count[d--])
      offset += (slab->start[d] + rest % slab->count[d]) * opened->strides[d];
    if (!read_values(opened->file, variable->type, offset, run, values + done)) return false;
  }
  return true;
}

const ArrayFormat classic_arrays = {open_file, close_file, name_at,   find, read_numbers,
                                    read_text, open_array, read_slab, free};
