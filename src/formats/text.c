#include "formats/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"

bool text_starts_with(const char *text, const char *start) {
  for (; *start; text++, start++)
    if (text_lower(*text) != text_lower(*start)) return false;
  return true;
}

bool text_equal(const char *a, const char *b) { return text_starts_with(a, b) && !a[strlen(b)]; }

static size_t blank_length(const char *text) {
  if (*text && strchr(" \t\r\n", *text)) return 1;
  return strncmp(text, "\xC2\xA0", 2) ? 0 : 2;
}

char *text_trim(char *text) {
  while (blank_length(text)) text += blank_length(text);
  char *end = text;
  for (char *at = text; *at;) {
    const size_t blank = blank_length(at);
    at += blank ? blank : 1;
    if (!blank) end = at;
  }
  *end = '\0';
  return text;
}

static bool is_character(unsigned code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) && code != 0xFFFE && code != 0xFFFF;
}

static unsigned next_utf8(const char **text, size_t available) {
  static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = (const unsigned char *)(*text)++;
  if (bytes[0] < 0x80) return bytes[0];
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4) return REPLACEMENT_CHARACTER;
  const size_t more = bytes[0] < 0xE0 ? 1 : bytes[0] < 0xF0 ? 2 : 3;
  unsigned code = bytes[0] & 0x3FU >> more;
  for (size_t k = 1; k <= more; k++) {
    if (k >= available || (bytes[k] & 0xC0) != 0x80) return REPLACEMENT_CHARACTER;
    code = code << 6 | (bytes[k] & 0x3F);
  }
  if (code < least[more] || !is_character(code)) return REPLACEMENT_CHARACTER;
  *text += more;
  return code;
}

unsigned text_next(const char **text) { return next_utf8(text, 4); }

static char *put_utf8(char *out, unsigned code) {
  static const unsigned lead[] = {0, 0xC0, 0xE0, 0xF0};
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *out++ = (char)(lead[more] | code >> 6 * more);
  for (int k = more - 1; k >= 0; k--) *out++ = (char)(0x80 | (code >> 6 * k & 0x3F));
  return out;
}

char *text_as_utf8(const char *text) {
  char *valid = malloc(3 * strlen(text) + 1), *out = valid;
  if (!valid) return NULL;
  while (*text) out = put_utf8(out, text_next(&text));
  *out = '\0';
  return valid;
}

Excerpt text_excerpt(const char *text) {
  Excerpt excerpt;
  char *out = excerpt.text;
  while (*text && out < excerpt.text + sizeof excerpt.text - 8) {
    const unsigned code = text_next(&text);
    out = put_utf8(out, code < ' ' || (code >= 0x7F && code < 0xA0) ? ' ' : code);
  }
  stpcpy(out, *text ? "..." : "");
  return excerpt;
}

Encoding text_encoding(const char *bytes, size_t size) {
  static const struct {
    const char *mark;
    Encoding encoding;
  } marks[] = {{"\xFF\xFE\0\0", {4, false, 4}},
               {"\0\0\xFE\xFF", {4, true, 4}},
               {"\xFF\xFE", {2, false, 2}},
               {"\xFE\xFF", {2, true, 2}},
               {"\xEF\xBB\xBF", {1, false, 3}}};
  for (int k = 0; k < COUNT_OF(marks); k++) {
    const size_t length = (size_t)marks[k].encoding.mark;
    if (size >= length && !memcmp(bytes, marks[k].mark, length)) return marks[k].encoding;
  }
  /* Unmarked UTF-16 shows in the zero half of its first character. */
  if (size >= 2 && !bytes[0] != !bytes[1]) return (Encoding){2, !bytes[0], 0};
  return (Encoding){1, false, 0};
}

unsigned text_unit(Encoding encoding, const char *bytes) {
  unsigned unit = 0;
  for (int k = 0; k < encoding.width; k++)
    unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? k : encoding.width - 1 - k];
  return unit;
}

static unsigned next_character(Encoding encoding, const char **at, const char *end) {
  if (encoding.width == 1) return next_utf8(at, (size_t)(end - *at));
  unsigned code = text_unit(encoding, *at);
  *at += encoding.width;
  if (encoding.width == 2 && code >> 10 == 0xD800 >> 10 && end - *at >= 2 &&
      text_unit(encoding, *at) >> 10 == 0xDC00 >> 10) {
    code = 0x10000 + ((code & 0x3FF) << 10 | (text_unit(encoding, *at) & 0x3FF));
    *at += 2;
  }
  return is_character(code) ? code : REPLACEMENT_CHARACTER;
}

shoal_status text_decode(const char *name, const char *bytes, size_t size, char **text,
                         shoal_error *error) {
  enum { MINUS_SIGN = 0x2212 };
  const Encoding encoding = text_encoding(bytes, size);
  if (size % (size_t)encoding.width)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: the file ends inside a character; save it as UTF-8",
                name);
  char *decoded = malloc(3 * size + 1), *out = decoded;
  if (!decoded) return FAIL_MEMORY(error);
  unsigned previous = 0;
  int line = 1;
  for (const char *at = bytes + encoding.mark, *end = bytes + size; at < end;) {
    const unsigned code = next_character(encoding, &at, end);
    if (code == DOS_END_OF_FILE && at == end) break;
    if (code == '\r' || (code == '\n' && previous != '\r')) {
      *out++ = '\n';
      line++;
    } else if (code < ' ' && code != '\t' && code != '\n') {
      free(decoded);
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s:%d: the control character 0x%02X is not text; save the file as plain text",
                  name, line, code);
    } else if (code != '\n' && code != BYTE_ORDER_MARK) {
      const bool is_control = code >= 0x7F && code < 0xA0;
      out = put_utf8(out, is_control ? REPLACEMENT_CHARACTER : code == MINUS_SIGN ? '-' : code);
    }
    previous = code;
  }
  *out = '\0';
  *text = decoded;
  return SHOAL_OK;
}

Notation notation_start(void) { return (Notation){INFINITY, INFINITY, INFINITY}; }

bool notation_parse(Notation *notation, const char *word, double line, double *value) {
  const char *comma = strchr(word, ',');
  if (!comma) {
    if (!number_parse(word, value)) return false;
    if (line < notation->point && strchr(word, '.')) notation->point = line;
    return true;
  }
  char pointed[128];
  if (strlen(word) >= sizeof pointed) return false;
  stpcpy(pointed, word);
  pointed[comma - word] = '.';
  if (!number_parse(pointed, value)) return false;
  const char *whole = word + (*word == '+' || *word == '-');
  const bool doubtful = comma > whole && comma - whole <= 3 && *whole != '0' &&
                        strspn(comma + 1, "0123456789") == 3 && !comma[4];
  double *first = doubtful ? &notation->doubtful_comma : &notation->comma;
  *first = fmin(*first, line);
  return true;
}

shoal_status notation_check(Notation notation, const char *name, shoal_error *error) {
  const double comma = fmin(notation.comma, notation.doubtful_comma);
  if (isinf(comma)) return SHOAL_OK;
  if (!isinf(notation.point))
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%.0f: a number has a comma, and one on line %.0f a point; write decimals with "
                "a point and no thousands separator",
                name, comma, notation.point);
  if (isinf(notation.comma))
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%.0f: a comma before three digits may mark decimals or thousands; write "
                "decimals with a point and no thousands separator",
                name, comma);
  return SHOAL_OK;
}
