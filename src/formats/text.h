/* Text as people save it. Nothing here depends on the locale. */
#ifndef SHOAL_FORMATS_TEXT_H
#define SHOAL_FORMATS_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "shoal/status.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

enum { DOS_END_OF_FILE = 0x1A, BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT_CHARACTER = 0xFFFD };

static inline bool text_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char text_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }
static inline bool text_is_letter(char c) {
  return c == '_' || (text_lower(c) >= 'a' && text_lower(c) <= 'z');
}

/* Comparisons that ignore capitals. */
bool text_starts_with(const char *text, const char *start);
bool text_equal(const char *a, const char *b);

/* Cut blanks, no-break spaces included, from both ends, in place. */
char *text_trim(char *text);

/* Step over one character of UTF-8. A byte that is none gives REPLACEMENT_CHARACTER. */
unsigned text_next(const char **text);

/* A copy in which each such byte is that character; free it. NULL when out of memory. */
char *text_as_utf8(const char *text);

/* The start of `text` on one line, for a message. */
typedef struct {
  char text[128];
} Excerpt;
Excerpt text_excerpt(const char *text);

/* UTF-8, UTF-16 or UTF-32, told from a file's first bytes. */
typedef struct {
  int width; /* bytes in a code unit */
  bool big_endian;
  int mark; /* bytes in the byte-order mark */
} Encoding;
Encoding text_encoding(const char *bytes, size_t size);
unsigned text_unit(Encoding encoding, const char *bytes);

/* The file `name` as UTF-8 whose lines end in '\n'; free it. Bytes of other code pages become
 * REPLACEMENT_CHARACTER. */
shoal_status text_decode(const char *name, const char *bytes, size_t size, char **text,
                         shoal_error *error);

/* The first line of a table on which each way to write decimals was seen; INFINITY for none. A
 * comma is doubtful where it could also group thousands (1,250). */
typedef struct {
  double point, comma, doubtful_comma;
} Notation;
Notation notation_start(void);

/* number_parse that also takes a decimal comma, and records what it saw on `line`. */
bool notation_parse(Notation *notation, const char *word, double line, double *value);

/* Refuse a table in which a comma may not be the decimal sign. */
shoal_status notation_check(Notation notation, const char *name, shoal_error *error);

#endif
