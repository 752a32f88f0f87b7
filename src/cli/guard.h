/* Refusing a launch whose processes would spoil each other's run. */
#ifndef SHOAL_CLI_GUARD_H
#define SHOAL_CLI_GUARD_H

#include <stdbool.h>

/* Collective, once MPI has started. Whether the ranks were given different commands, or copies that
 * MPI does not know to be one job were given the same. If so, one of them explains it. */
bool guard_refuses(int argc, char **argv);

#endif
