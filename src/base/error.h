/* Raising and passing on errors. Inside the library `error` is never NULL. */
#ifndef SHOAL_BASE_ERROR_H
#define SHOAL_BASE_ERROR_H

#include "shoal/status.h"

/* Accepts a NULL `error`, so that the public functions can pass on what they were given. */
__attribute__((format(printf, 3, 4))) void error_set(shoal_error *error, shoal_status status,
                                                     const char *format, ...);

/* Record an error and yield its status: `return FAIL(error, SHOAL_BAD_INPUT, "...", ...);` */
#define FAIL(error, status, ...) (error_set(error, status, __VA_ARGS__), status)

#define FAIL_MEMORY(error) FAIL(error, SHOAL_INTERNAL_ERROR, "out of memory")

/* Return from the calling function unless `call` succeeds. */
#define TRY(call)                            \
  do {                                       \
    const shoal_status status_ = (call);     \
    if (status_ != SHOAL_OK) return status_; \
  } while (0)

#endif
