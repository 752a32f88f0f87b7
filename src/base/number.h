/* Numbers to and from text, with a decimal point whatever the locale. */
#ifndef SHOAL_BASE_NUMBER_H
#define SHOAL_BASE_NUMBER_H

#include <stdbool.h>

/* Whether all of `text` is one finite decimal number. Fortran's 1.0d-3 counts; "9,81", "0x10",
 * "nan" and surrounding blanks do not. */
bool number_parse(const char *text, double *value);

typedef struct {
  char text[32];
} NumberText;

/* Short text that reads back as the same bits. Use as printf("%s", number_text(x).text). */
NumberText number_text(double value);

/* The same, rounded to `digits` significant digits, for people. */
NumberText number_rounded(double value, int digits);

#endif
