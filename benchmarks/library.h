/* The functions of a libshoal, so that two builds can take turns in one process. */
#ifndef SHOAL_BENCHMARKS_LIBRARY_H
#define SHOAL_BENCHMARKS_LIBRARY_H

#include <dlfcn.h>
#include <stdbool.h>

#include "shoal/shoal.h"

#define FOR_FUNCTIONS(X) \
  X(create) X(add_monitor) X(advance) X(get_steps) X(get_time) X(get_dm) X(get_block) X(destroy)

typedef struct {
#define MEMBER(name) __typeof__(shoal_##name) *(name);
  FOR_FUNCTIONS(MEMBER)
#undef MEMBER
} Library;

/* With no path, the one that this program is linked to. Another must use the same PETSc. */
static inline bool library_open(Library *library, const char *path) {
  void *handle = path ? dlopen(path, RTLD_NOW | RTLD_DEEPBIND) : NULL;
  if (path && !handle) return false;
#define FIND(name) \
  library->name = path ? (__typeof__(library->name))dlsym(handle, "shoal_" #name) : shoal_##name;
  FOR_FUNCTIONS(FIND)
#undef FIND
  return true;
}

#endif
