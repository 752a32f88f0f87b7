/* shoal analyze: a model's matrix, speeds, hyperbolicity and invariances. */
#ifndef SHOAL_CLI_ANALYZE_H
#define SHOAL_CLI_ANALYZE_H

/* `argv` holds the `argc` words after "analyze". Prints the report or one message, and returns the
 * exit status. Needs neither MPI nor PETSc. */
int analyze_main(int argc, char **argv);

#endif
