/* JSON, by json-c, with numbers and text as Shoal writes them everywhere. */
#ifndef SHOAL_FORMATS_JSON_H
#define SHOAL_FORMATS_JSON_H

#include <json-c/json.h>
#include <stdio.h>

/* Short digits that read back as the same bits, in any locale. */
json_object *json_number(double value);
json_object *json_numbers(const double *values, int count);

/* Bytes that are not UTF-8, as a file's name may have, become U+FFFD. */
json_object *json_text(const char *text);

static inline void json_set(json_object *object, const char *name, json_object *value) {
  json_object_object_add(object, name, value);
}

/* Print an object with a line for each member, which a shell script can search, and release it. */
void json_print(FILE *file, json_object *object);

#endif
