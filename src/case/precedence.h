/* Keys that exclude or need each other. The command line wins over the file; a clash within
 * either is an error. */
#ifndef SHOAL_CASE_PRECEDENCE_H
#define SHOAL_CASE_PRECEDENCE_H

#include "case/source.h"

/* Leave one of the keys that exclude each other, and fill in the defaults. */
shoal_status settle_precedence(CaseSource *source, shoal_error *error);
shoal_status fill_defaults(CaseSource *source, shoal_error *error);

#endif
