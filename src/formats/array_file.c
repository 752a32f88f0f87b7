#include "formats/array_file.h"

#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "formats/text.h"

shoal_status array_file_open(ArrayFile *file, const ArrayFormat *format, const char *path,
                             shoal_error *error) {
  *file = (ArrayFile){format, NULL};
  return format->open(path, &file->handle, error);
}

void array_file_close(ArrayFile *file) {
  if (file->handle) file->format->close(file->handle);
  file->handle = NULL;
}

bool array_find(const ArrayFile *file, const char *name, Array *array) {
  return *name && file->format->find(file->handle, name, array) == ARRAY_FOUND;
}

bool array_find_near(const ArrayFile *file, const Array *user, const char *name, Array *array) {
  const char *own = user->name.text;
  for (int length = (int)strlen(own); *name && *name != '/' && length > 0; length--) {
    char path[2 * sizeof(Name)];
    if (own[length - 1] != '/') continue;
    snprintf(path, sizeof path, "%.*s%s", length, own, name);
    if (array_find(file, path, array)) return true;
  }
  return array_find(file, name, array);
}

const char *array_short_name(const char *name) {
  const char *slash = strrchr(name, '/');
  return slash ? slash + 1 : name;
}

Name array_text(const ArrayFile *file, const Array *array, const char *attribute) {
  Name stored = {""}, trimmed;
  file->format->text(file->handle, array->name.text, attribute, stored.text, sizeof stored.text);
  stpcpy(trimmed.text, text_trim(stored.text));
  return trimmed;
}

Attribute array_numbers(const ArrayFile *file, const Array *array, const char *attribute) {
  Attribute numbers = file->format->numbers(file->handle, array->name.text, attribute);
  if (numbers.count == 0 && number_parse(array_text(file, array, attribute).text, numbers.at)) {
    numbers.count = 1;
    numbers.type = array->type;
  }
  return numbers;
}

Slab slab_of_one(void) {
  Slab slab = {{0}, {0}};
  for (int d = 0; d < ARRAY_RANK_LIMIT; d++) slab.count[d] = 1;
  return slab;
}
