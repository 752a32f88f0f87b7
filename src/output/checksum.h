/* Checksums that are sums, so that ranks can take their shares in any order. Each 64-bit word is
 * mixed with its position. They are part of the checkpoint format, and may never change. */
#ifndef SHOAL_OUTPUT_CHECKSUM_H
#define SHOAL_OUTPUT_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The multipliers and shifts are those of SplitMix64 (Steele, Lea and Flood; Stafford's mix 13). */
static inline uint64_t checksum_word(uint64_t word, uint64_t position) {
  uint64_t mixed = word + (position + 1) * 0x9e3779b97f4a7c15U;
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebU;
  return mixed ^ mixed >> 31;
}

/* Of `count` words at positions from `first` on. */
static inline uint64_t checksum_words(const void *words, size_t count, uint64_t first) {
  uint64_t sum = 0, word;
  for (size_t n = 0; n < count; n++) {
    memcpy(&word, (const char *)words + n * sizeof word, sizeof word);
    sum += checksum_word(word, first + n);
  }
  return sum;
}

static inline uint64_t checksum_text(const char *text) {
  uint64_t sum = 0;
  for (size_t n = 0; text[n]; n++) sum += checksum_word((unsigned char)text[n], n);
  return sum;
}

#endif
