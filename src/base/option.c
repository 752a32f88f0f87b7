#include "base/option.h"

#include <stdlib.h>

static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

bool is_option(const char *word) {
  if (word[0] != '-') return false;
  word += word[1] == '-';
  if (!is_letter(word[1])) return false;
  char *end;
  (void)strtod(word, &end);
  return end == word || is_letter(*end) || *end == '_' || (*end >= '0' && *end <= '9');
}
