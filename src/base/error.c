#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(shoal_error *error, shoal_status status, const char *format, ...) {
  if (!error) return;
  /* Formatted apart, so that a new message may quote the one that it replaces. */
  shoal_error raised = {.status = status};
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(raised.message, sizeof raised.message, format, arguments);
  va_end(arguments);
  *error = raised;
}
