/* Numbers as binary files store them. */
#ifndef SHOAL_FORMATS_SAMPLE_TYPE_H
#define SHOAL_FORMATS_SAMPLE_TYPE_H

#include <stddef.h>

typedef enum { SAMPLE_OTHER, SAMPLE_UNSIGNED, SAMPLE_SIGNED, SAMPLE_FLOAT } SampleKind;

typedef struct {
  SampleKind kind;
  int bits; /* up to 64; floats have 16, 24, 32 or 64 */
} SampleType;

/* Sample number `index`. Packed samples run from the most significant bit of each byte, which for
 * whole bytes is big-endian order. */
double sample_packed(SampleType type, const unsigned char *bytes, size_t index);

/* The same in this machine's order, which applies to samples of whole bytes only. */
double sample_native(SampleType type, const unsigned char *bytes, size_t index);

#endif
