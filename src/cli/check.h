/* shoal check by one process, which must work where MPI cannot start. */
#ifndef SHOAL_CLI_CHECK_H
#define SHOAL_CLI_CHECK_H

/* `argv` is the program, the command, the case file, and its options or --each. Returns the exit
 * status. */
int check_main(int argc, char **argv);

#endif
