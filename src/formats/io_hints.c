#include "formats/io_hints.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* MPI's limits count the closing zero in some implementations and not in others. */
typedef struct {
  char name[MPI_MAX_INFO_KEY], value[MPI_MAX_INFO_VAL];
} Hint;

/* Without the blanks around it. False if nothing is left, or too much. */
static bool copy_word(const char *first, const char *end, char *word, int room) {
  while (first < end && isspace((unsigned char)*first)) first++;
  while (first < end && isspace((unsigned char)end[-1])) end--;
  return first < end && snprintf(word, room, "%.*s", (int)(end - first), first) < room;
}

static bool read_hint(const char *text, Hint *hint) {
  const char *end = text + strcspn(text, ","), *sign = text + strcspn(text, ",=");
  return sign < end && sign + 1 + strcspn(sign + 1, ",=") == end &&
         copy_word(text, sign, hint->name, sizeof hint->name) &&
         copy_word(sign + 1, end, hint->value, sizeof hint->value);
}

static const char *first_hint(const char *hints) { return hints && *hints ? hints : NULL; }

static const char *next_hint(const char *text) {
  const char *comma = strchr(text, ',');
  return comma ? comma + 1 : NULL;
}

/* MPI-IO reads these with atoi, to which 16M is 16. To Lustre a count of -1 is every target. */
static bool is_misread(const Hint *hint) {
  static const char *const counts[] = {"cb_nodes", "cb_buffer_size", "striping_factor",
                                       "striping_unit"};
  if (!strcmp(hint->name, "striping_factor") && !strcmp(hint->value, "-1")) return false;
  char *end;
  const long long number = strtoll(hint->value, &end, 10);
  for (size_t n = 0; n < sizeof counts / sizeof *counts; n++)
    if (!strcmp(hint->name, counts[n])) return *end || number < 1 || number > INT_MAX;
  return false;
}

shoal_status io_hints_check(const char *hints, shoal_error *error) {
  Hint hint;
  for (const char *text = first_hint(hints); text; text = next_hint(text)) {
    if (!read_hint(text, &hint))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "\"%.*s\" is not a hint; write name=value,name=value, with names of under %d "
                  "characters and values of under %d",
                  (int)strcspn(text, ","), text, MPI_MAX_INFO_KEY, MPI_MAX_INFO_VAL);
    if (is_misread(&hint))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s is \"%s\"; give a whole number from 1 to %d, with no unit", hint.name,
                  hint.value, INT_MAX);
  }
  return SHOAL_OK;
}

MPI_Info io_hints_info(const char *hints) {
  MPI_Info info;
  MPI_Info_create(&info);
  Hint hint;
  for (const char *text = first_hint(hints); text; text = next_hint(text))
    if (read_hint(text, &hint)) MPI_Info_set(info, hint.name, hint.value);
  return info;
}

long long io_hints_number(MPI_Info info, const char *name) {
  char value[32];
  int is_set;
  MPI_Info_get(info, name, sizeof value - 1, value, &is_set);
  const long long number = is_set ? strtoll(value, NULL, 10) : 0;
  return number > 0 ? number : 0;
}
