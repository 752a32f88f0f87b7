#include "base/exact_sum.h"

#include <math.h>
#include <string.h>

static const int64_t base = INT64_C(1) << 32;

void exact_sum_add(ExactSum *sum, double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  const unsigned exponent = (bits >> 52) & 0x7ff;
  if (exponent == 0x7ff) {
    sum->not_finite++;
    return;
  }
  /* value = sign * mantissa * 2^(position - 1074) */
  const uint64_t mantissa = (bits & (UINT64_MAX >> 12)) | (uint64_t)(exponent != 0) << 52;
  const unsigned position = exponent - (exponent != 0), shift = position % 32;
  const int64_t sign = bits >> 63 ? -1 : 1;
  const uint64_t upper = mantissa >> (32 - shift);
  int64_t *digits = sum->digits + position / 32;
  digits[0] += sign * (int64_t)((mantissa << shift) & UINT32_MAX);
  digits[1] += sign * (int64_t)(upper & UINT32_MAX);
  digits[2] += sign * (int64_t)(upper >> 32);
  if (++sum->uncarried > 1 << 30) exact_sum_carry(sum);
}

void exact_sum_carry(ExactSum *sum) {
  for (int n = 0; n + 1 < EXACT_SUM_DIGITS; n++) {
    const int64_t digit = sum->digits[n] & (base - 1);
    sum->digits[n + 1] += (sum->digits[n] - digit) / base;
    sum->digits[n] = digit;
  }
  sum->uncarried = 0;
}

double exact_sum_value(ExactSum sum) {
  if (sum.not_finite) return NAN;
  exact_sum_carry(&sum);
  const int64_t sign = sum.digits[EXACT_SUM_DIGITS - 1] < 0 ? -1 : 1;
  for (int n = 0; n < EXACT_SUM_DIGITS; n++) sum.digits[n] *= sign;
  exact_sum_carry(&sum);
  double value = 0;
  for (int n = 0; n < EXACT_SUM_DIGITS; n++) value += ldexp((double)sum.digits[n], 32 * n - 1074);
  return (double)sign * value;
}
