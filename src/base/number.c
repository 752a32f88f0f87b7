#include "base/number.h"

#include <langinfo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *skip_digits(const char *text) { return text + strspn(text, "0123456789"); }

static bool is_decimal(const char *text) {
  const char *whole = text + (*text == '+' || *text == '-');
  const char *end = skip_digits(whole);
  bool has_digits = end > whole;
  if (*end == '.') {
    const char *fraction = end + 1;
    end = skip_digits(fraction);
    has_digits = has_digits || end > fraction;
  }
  if (!has_digits) return false;
  if (*end && strchr("eEdD", *end)) {
    const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
    end = skip_digits(exponent);
    if (end == exponent) return false;
  }
  return *end == '\0';
}

bool number_parse(const char *text, double *value) {
  const char *radix = nl_langinfo(RADIXCHAR);
  char local[512];
  if (!is_decimal(text) || strlen(text) + strlen(radix) >= sizeof local) return false;
  char *out = local;
  for (; *text; text++) {
    if (*text == '.') {
      out = stpcpy(out, radix);
    } else {
      *out++ = (char)(*text == 'd' || *text == 'D' ? 'e' : *text);
    }
  }
  *out = '\0';
  *value = strtod(local, NULL);
  return isfinite(*value);
}

NumberText number_rounded(double value, int digits) {
  NumberText number;
  snprintf(number.text, sizeof number.text, "%.*g", digits, value);
  const char *radix = nl_langinfo(RADIXCHAR);
  char *point = strstr(number.text, radix);
  if (point) {
    const char *rest = point + strlen(radix);
    *point = '.';
    memmove(point + 1, rest, strlen(rest) + 1);
  }
  return number;
}

NumberText number_text(double value) {
  for (int digits = 15; digits < 17; digits++) {
    const NumberText number = number_rounded(value, digits);
    double back;
    if (number_parse(number.text, &back) && back == value) return number;
  }
  return number_rounded(value, 17);
}
