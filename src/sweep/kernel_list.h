/* Choosing among the compiled copies of kernel_copy.c. */
#ifndef SHOAL_SWEEP_KERNEL_LIST_H
#define SHOAL_SWEEP_KERNEL_LIST_H

#include "sweep/kernel.h"

typedef struct {
  const char *name;
  int lanes;
  bool (*is_supported)(void);
} InstructionSet;

/* Those of this kind of processor, from the fastest to "portable"; NULL past the last. */
const InstructionSet *instruction_set(int index);

/* Whether SHOAL_SIMD gave it kernels. */
bool is_built(const InstructionSet *set);

/* Whether it is the portable one, and left untuned as the build has others. */
bool is_fallback(const InstructionSet *set);

/* NULL if the closure's family has no header in src/physics. */
const Kernel *kernel_for(const InstructionSet *set, const Closure *closure, bool hllc);

/* Friction and diffusion drive values toward zero, and subnormal numbers are a hundred times slower
 * on x86. Flush them between these two calls; the first returns what the second restores. */
unsigned kernel_enter(void);
void kernel_leave(unsigned saved);

#endif
