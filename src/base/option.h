/* Telling an option from a value, by the rule that PETSc has. */
#ifndef SHOAL_BASE_OPTION_H
#define SHOAL_BASE_OPTION_H

#include <stdbool.h>

/* One or two dashes and a letter start an option, but "-inf" and "-nan" are values. */
bool is_option(const char *word);

#endif
