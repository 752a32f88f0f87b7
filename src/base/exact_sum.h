/* A sum of doubles with no rounding, and so the same in any order and on any number of ranks. */
#ifndef SHOAL_BASE_EXACT_SUM_H
#define SHOAL_BASE_EXACT_SUM_H

#include <stdint.h>

enum { EXACT_SUM_DIGITS = 68, EXACT_SUM_WORDS = EXACT_SUM_DIGITS + 2 };

/* A fixed-point number in base 2^32 that spans the range of double. Start from {0}. Two sums are
 * added word by word, as MPI_SUM does, after exact_sum_carry. */
typedef struct {
  int64_t digits[EXACT_SUM_DIGITS];
  int64_t not_finite, uncarried;
} ExactSum;

void exact_sum_add(ExactSum *sum, double value);
void exact_sum_carry(ExactSum *sum);

/* Rounded to within an ulp; NaN if any term was not finite. */
double exact_sum_value(ExactSum sum);

#endif
