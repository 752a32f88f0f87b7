#include "formats/json.h"

#include <stdlib.h>

#include "base/number.h"
#include "formats/text.h"

json_object *json_number(double value) {
  return json_object_new_double_s(value, number_text(value).text);
}

json_object *json_numbers(const double *values, int count) {
  json_object *list = json_object_new_array();
  for (int n = 0; n < count; n++) json_object_array_add(list, json_number(values[n]));
  return list;
}

json_object *json_text(const char *text) {
  char *valid = text_as_utf8(text);
  json_object *string = valid ? json_object_new_string(valid) : NULL;
  free(valid);
  return string;
}

void json_print(FILE *file, json_object *object) {
  const char *before = "{";
  json_object_iter member;
  json_object_object_foreachC(object, member) {
    fprintf(file, "%s\n  \"%s\": %s", before, member.key,
            json_object_to_json_string_ext(member.val, JSON_C_TO_STRING_NOSLASHESCAPE));
    before = ",";
  }
  fputs("\n}\n", file);
  json_object_put(object);
}
