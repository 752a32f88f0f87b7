#include "sweep/kernel_list.h"

#include <string.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* The build lists its copies in kernels.inc, each as KERNEL(name, set, family, hllc, N). */
#define KERNEL(name, ...) extern const Kernel name;
#include "kernels.inc"
#undef KERNEL

enum { ANY_ORDER = -1 }; /* from SHORT_ORDERS up */

static const struct {
  const Kernel *kernel;
  const char *set, *family;
  bool hllc;
  int order;
} kernels[] = {
#define KERNEL(name, ...) {&(name), __VA_ARGS__},
#include "kernels.inc"
#undef KERNEL
};

static bool always(void) { return true; }

#ifdef SHOAL_X86_KERNELS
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
      {"avx512", 8, has_avx512},
      {"avx2", 4, has_avx2},
#endif
      {"portable", 2, always}};
  return index < (int)(sizeof sets / sizeof *sets) ? &sets[index] : NULL;
}

bool is_built(const InstructionSet *set) {
  for (size_t n = 0; n < sizeof kernels / sizeof *kernels; n++)
    if (strcmp(kernels[n].set, set->name) == 0) return true;
  return false;
}

bool is_fallback(const InstructionSet *set) {
  return strcmp(set->name, "portable") == 0 && strcmp(kernels[0].set, "portable") != 0;
}

const Kernel *kernel_for(const InstructionSet *set, const Closure *closure, bool hllc) {
  const Kernel *general = NULL;
  for (size_t n = 0; n < sizeof kernels / sizeof *kernels; n++) {
    if (strcmp(kernels[n].set, set->name) != 0 || kernels[n].hllc != hllc ||
        strcmp(kernels[n].family, closure->family->name) != 0)
      continue;
    if (kernels[n].order == closure->order) return kernels[n].kernel;
    if (kernels[n].order == ANY_ORDER) general = kernels[n].kernel;
  }
  return general;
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
