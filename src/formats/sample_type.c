#include "formats/sample_type.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* A sign, an exponent and a fraction, laid out as in IEEE 754. */
static double short_float(uint64_t word, int exponent_bits, int fraction_bits) {
  const int top = (1 << exponent_bits) - 1, exponent = (int)(word >> fraction_bits) & top;
  if (exponent == top) return NAN;
  const double fraction = ldexp((double)(word & ((1U << fraction_bits) - 1)), -fraction_bits);
  const double size =
      exponent ? ldexp(1 + fraction, exponent - top / 2) : ldexp(fraction, 1 - top / 2);
  return word >> (exponent_bits + fraction_bits) ? -size : size;
}

static double value_of(SampleType type, uint64_t word) {
  if (type.kind == SAMPLE_FLOAT && type.bits == 64) {
    double value;
    memcpy(&value, &word, sizeof value);
    return value;
  }
  if (type.kind == SAMPLE_FLOAT && type.bits == 32) {
    float value;
    memcpy(&value, &(uint32_t){(uint32_t)word}, sizeof value);
    return value;
  }
  if (type.kind == SAMPLE_FLOAT)
    return type.bits == 16 ? short_float(word, 5, 10) : short_float(word, 7, 16);
  const uint64_t sign = (uint64_t)1 << ((type.bits - 1) & 63);
  if (type.kind == SAMPLE_SIGNED && (word & sign)) return -(double)((~word & (sign - 1)) + 1);
  return (double)word;
}

static uint64_t word_at(const unsigned char *bytes, int size, bool is_big_endian) {
  uint64_t word = 0;
  for (int k = 0; k < size; k++) word = word << 8 | bytes[is_big_endian ? k : size - 1 - k];
  return word;
}

double sample_packed(SampleType type, const unsigned char *bytes, size_t index) {
  const int size = type.bits / 8;
  if (type.bits % 8 == 0) return value_of(type, word_at(bytes + index * size, size, true));
  uint64_t word = 0;
  for (size_t bit = index * type.bits; bit < (index + 1) * type.bits; bit++)
    word = word << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
  return value_of(type, word);
}

double sample_native(SampleType type, const unsigned char *bytes, size_t index) {
  const int size = type.bits / 8;
  if (type.bits % 8) return sample_packed(type, bytes, index);
  return value_of(type,
                  word_at(bytes + index * size, size, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__));
}
