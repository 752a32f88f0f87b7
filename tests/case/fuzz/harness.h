/* libFuzzer's entry point, which mutate.c also drives. */
#ifndef SHOAL_TESTS_CASE_FUZZ_HARNESS_H
#define SHOAL_TESTS_CASE_FUZZ_HARNESS_H

#include <stddef.h>
#include <stdint.h>

/* Offers the bytes to each reader, and aborts if one misbehaves. Returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* How many inputs each reader has taken. */
enum { AS_CASE, AS_OPTIONS, AS_RASTER, AS_COORDINATE_SYSTEM, AS_HYDROGRAPH, READER_COUNT };
extern long accepted[READER_COUNT];

#endif
