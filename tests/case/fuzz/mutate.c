/* fuzz_readers ROUNDS SEED_FILE...: a short, repeatable fuzz that needs no libFuzzer. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"

enum { ROOM = 8192 };

typedef struct {
  uint8_t bytes[ROOM];
  size_t size;
} Input;

/* Marsaglia's xorshift. */
static size_t below(uint64_t *state, size_t limit) {
  *state ^= *state << 13;
  *state ^= *state >> 7;
  *state ^= *state << 17;
  return (size_t)(*state % limit);
}

static void splice(Input *input, size_t at, size_t removed, const void *added, size_t count) {
  if (removed > input->size - at) removed = input->size - at;
  if (input->size + count > ROOM) return;
  memmove(input->bytes + at + count, input->bytes + at + removed, input->size - at - removed);
  memcpy(input->bytes + at, added, count);
  input->size += count - removed;
}

static void mutate(Input *input, const Input *seed, uint64_t *state) {
  static const char *const words[] = {
      "\n", "\r", " ",  "\t", ",",   ";",    ":",     "\"",       "[",          "]",   "{",
      "}",  "(",  ")",  "#",  "-",   "0",    "9",     ".",        "&a ",        "*a",  "? ",
      "=",  "^",  "!!", "~",  "nan", "e308", "e-320", "\xFF\xFE", "2147483648", "zeta"};
  const size_t at = below(state, input->size + 1), from = below(state, seed->size);
  const char *word = words[below(state, sizeof words / sizeof *words)];
  const uint8_t byte = (uint8_t)below(state, 256);
  switch (below(state, 12)) {
    case 0:
      splice(input, at, 1, &byte, 1);
      break;
    case 1:
      splice(input, at, 1 + below(state, 12), "", 0);
      break;
    case 2:
      splice(input, at, 0, seed->bytes + from, below(state, seed->size - from));
      break;
    case 3:
      input->size = at;
      break;
    case 4:
    case 5:
    case 6:
      splice(input, at, below(state, 2), word, strlen(word));
      break;
    default: { /* another number, which most often leaves the file well formed */
      size_t digit = at;
      while (digit < input->size && (input->bytes[digit] < '0' || input->bytes[digit] > '9'))
        digit++;
      splice(input, digit, below(state, 2), &"0123456789"[byte % 10], 1);
    }
  }
}

int main(int argc, char **argv) {
  const long rounds = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
  for (int k = 2; k < argc; k++) {
    Input seed;
    FILE *file = fopen(argv[k], "rb");
    if (!file) return 1;
    seed.size = fread(seed.bytes, 1, ROOM, file);
    fclose(file);
    LLVMFuzzerTestOneInput(seed.bytes, seed.size);
    uint64_t state = 0x9E3779B97F4A7C15U + seed.size;
    for (long round = 0; round < rounds && seed.size > 0; round++) {
      Input input = seed;
      for (size_t count = 1 + below(&state, 2); count > 0; count--) mutate(&input, &seed, &state);
      LLVMFuzzerTestOneInput(input.bytes, input.size);
    }
  }
  printf("taken: %ld cases, %ld option lists, %ld rasters, %ld hydrographs\n", accepted[AS_CASE],
         accepted[AS_OPTIONS], accepted[AS_RASTER], accepted[AS_HYDROGRAPH]);
  /* A fuzz that never gets past a reader's first check shows nothing. */
  for (int reader = 0; reader < READER_COUNT; reader++)
    if (accepted[reader] == 0) return 1;
  return 0;
}
