/* Choosing among the compiled copies of sweep.c. */
#include "kernel/kernel.h"

#include <math.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "kernel/scheme.h"
#include "kernel/side.h"

enum { UNROLLED_ORDERS = 4 };

#define DECLARE_KERNELS(set)                                                                  \
  extern const Kernel kernel_##set##_0, kernel_##set##_1, kernel_##set##_2, kernel_##set##_3, \
      kernel_##set##_any;                                                                     \
  static const Kernel *const set##_kernels[UNROLLED_ORDERS + 1] = {                           \
      &kernel_##set##_0, &kernel_##set##_1, &kernel_##set##_2, &kernel_##set##_3,             \
      &kernel_##set##_any}

DECLARE_KERNELS(portable);
static bool always(void) { return true; }

#ifdef SHOAL_X86_KERNELS
DECLARE_KERNELS(avx512);
DECLARE_KERNELS(avx2);
static bool has_avx2(void) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}
static bool has_avx512(void) {
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
}
#endif

const InstructionSet *instruction_set(int index) {
  static const InstructionSet sets[] = {
#ifdef SHOAL_X86_KERNELS
      {"avx512", 8, has_avx512, avx512_kernels},
      {"avx2", 4, has_avx2, avx2_kernels},
#endif
      {"portable", 2, always, portable_kernels}};
  return index < (int)(sizeof sets / sizeof *sets) ? &sets[index] : NULL;
}

const Kernel *kernel_for(const InstructionSet *set, int order) {
  return set->kernels[order < UNROLLED_ORDERS ? order : UNROLLED_ORDERS];
}

size_t kernel_scratch_size(const Sheet *state) {
  const Layout *layout = &state->layout;
  const size_t per_column = pending_size(state->fields, layout->ghosts == 2) + INVERSE_ROWS;
  return per_column * (layout->columns + 2 * layout->ghosts) * layout->lanes;
}

void tally_reset(Tally *tally) {
  *tally = (Tally){0};
  for (int lane = 0; lane < MAX_LANES; lane++) tally->least_depth[lane] = INFINITY;
}

double kernel_speed(const Sweep *sweep, const double *conserved, int axis) {
  const Scheme scheme = scheme_of(sweep, sweep->closure->family == FAMILY_FULL, true, false);
  vec cell[UNKNOWNS];
  for (int f = 0; f < scheme.active; f++) cell[f] = VEC(conserved[f]);
  return wave_speed(&scheme, axis, cell, inverse_depth(&scheme, cell[0]))[0];
}

#ifdef __x86_64__
unsigned kernel_enter(void) {
  const unsigned saved = _mm_getcsr(), flush_to_zero = 0x8000, subnormals_are_zero = 0x40;
  _mm_setcsr(saved | flush_to_zero | subnormals_are_zero);
  return saved;
}
void kernel_leave(unsigned saved) { _mm_setcsr(saved); }
#else
unsigned kernel_enter(void) { return 0; }
void kernel_leave(unsigned saved) { (void)saved; }
#endif
