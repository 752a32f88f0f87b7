/* The version of the format of snapshots and checkpoints. The Python tools read it from here too.
 */
#ifndef SHOAL_FORMATS_VERSION_H
#define SHOAL_FORMATS_VERSION_H

enum { FORMAT_VERSION = 1 };

#endif
