/* The options of the program that are meant for the simulation. */
#ifndef SHOAL_CLI_OPTIONS_H
#define SHOAL_CLI_OPTIONS_H

#include <stdbool.h>

#include "base/error.h"

/* Refuse an -options_file that cannot be read. PETSc would fail on rank 0 alone. */
shoal_status options_check_files(int count, char **words, shoal_error *error);

/* What PETSc read from its environment variable and options files, and then the `count` words of
 * the command line; both without the options that PETSc has taken for itself, such as -log_view.
 * The list ends with NULL, and is NULL on failure. */
char **options_collect(int count, char **words);

/* Whether `message` is about one of `options` that is not among the `words`. */
bool options_blames_inherited(char *const *options, int count, char **words, const char *message);

/* Those of the words that may be PETSc's, as one text to be freed; NULL on failure. */
char *options_for_petsc(int count, char **words);

/* Whether PETSc would read further options, from the environment or from a file. */
bool options_come_from_elsewhere(int count, char **words);

void options_free(char **options);

#endif
