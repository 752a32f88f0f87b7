/* Choosing among the compiled copies of sweep.c. */
#include "kernel/kernel.h"

#include <math.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "kernel/scratch.h"

/* At N = 0 the two families are one. */
#define DECLARE_KERNELS(set)                                                                       \
  extern const Kernel kernel_##set##_table_0, kernel_##set##_table_1, kernel_##set##_table_2,      \
      kernel_##set##_table_3, kernel_##set##_table_any, kernel_##set##_full_1,                     \
      kernel_##set##_full_2, kernel_##set##_full_3, kernel_##set##_full_any;                       \
  static const KernelTable set##_kernels = {                                                       \
      [FAMILY_TABLE] = {&kernel_##set##_table_0, &kernel_##set##_table_1, &kernel_##set##_table_2, \
                        &kernel_##set##_table_3, &kernel_##set##_table_any},                       \
      [FAMILY_FULL] = {&kernel_##set##_table_0, &kernel_##set##_full_1, &kernel_##set##_full_2,    \
                       &kernel_##set##_full_3, &kernel_##set##_full_any}}

DECLARE_KERNELS(portable_llf);
DECLARE_KERNELS(portable_hllc);
static bool always(void) { return true; }

#ifdef SHOAL_X86_KERNELS
DECLARE_KERNELS(avx512_llf);
DECLARE_KERNELS(avx512_hllc);
DECLARE_KERNELS(avx2_llf);
DECLARE_KERNELS(avx2_hllc);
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
      {"avx512", 8, has_avx512, {&avx512_llf_kernels, &avx512_hllc_kernels}},
      {"avx2", 4, has_avx2, {&avx2_llf_kernels, &avx2_hllc_kernels}},
#endif
      {"portable", 2, always, {&portable_llf_kernels, &portable_hllc_kernels}}};
  return index < (int)(sizeof sets / sizeof *sets) ? &sets[index] : NULL;
}

const Kernel *kernel_for(const InstructionSet *set, const Closure *closure, bool hllc) {
  const int order = closure->order < SHORT_ORDERS ? closure->order : SHORT_ORDERS;
  return (*set->kernels[hllc])[closure->family][order];
}

/* In every cell |a_0|^2 + |a_1|^2 <= s_x^2 + s_y^2 - 2 g h, |u| <= s_x - c and |v| <= s_y - c. */
bool kernel_may_meet_thin_water(const Sweep *sweep, const double *speed, double least_depth) {
  const double celerity = sqrt(sweep->gravity * least_depth);
  const bool restrains_shear = sweep->closure->family == FAMILY_TABLE && sweep->closure->order >= 2;
  return least_depth < THIN_DEPTHS * sweep->dry_depth ||
         hypot(speed[0], speed[1]) > sqrt(THIN_FROUDE * THIN_FROUDE + 2) * celerity ||
         (restrains_shear &&
          hypot(speed[0] - celerity, speed[1] - celerity) > SHOOTING_FROUDE * celerity);
}

size_t kernel_scratch_size(const Sheet *state) {
  const Layout *layout = &state->layout;
  const size_t per_column = pending_size(state->fields, layout->ghosts == 2, true) + RECENT_SIZE;
  return per_column * (layout->columns + 2 * layout->ghosts) * layout->lanes;
}

void tally_reset(Tally *tally) {
  *tally = (Tally){0};
  for (int lane = 0; lane < MAX_LANES; lane++) tally->least_depth[lane] = INFINITY;
}

double tally_speed(const Tally *tally, int axis) {
  double speed = 0;
  for (int lane = 0; lane < MAX_LANES; lane++) speed = fmax(speed, tally->speed[axis][lane]);
  return speed;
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
