/* How every call into Shoal reports its outcome. */
#ifndef SHOAL_STATUS_H
#define SHOAL_STATUS_H

#define SHOAL_API __attribute__((visibility("default")))

/* The values are the exit statuses of the shoal program. */
typedef enum {
  SHOAL_OK = 0,
  SHOAL_INTERNAL_ERROR = 1, /* PETSc, MPI or the memory allocator failed */
  SHOAL_BAD_INPUT = 2,
  SHOAL_SOLUTION_FAILED = 3,
  SHOAL_IO_FAILED = 4,
  SHOAL_STOPPED = 75 /* stopped early, with a checkpoint */
} shoal_status;

/* Filled by a call that does not return SHOAL_OK. Any call accepts NULL in its place. */
typedef struct {
  shoal_status status;
  char message[2048];
} shoal_error;

#endif
