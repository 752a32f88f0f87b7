/* The options of the program that are meant for the simulation. */
#ifndef SHOAL_CLI_OPTIONS_H
#define SHOAL_CLI_OPTIONS_H

/* What PETSc read from its environment variable and options files, and then the `count` words of
 * the command line; both without the options that PETSc has taken for itself, such as -log_view.
 * The list ends with NULL, and is NULL on failure. */
char **options_collect(int count, char **words);

void options_free(char **options);

#endif
