/* From the text of each key to its type, within its range. */
#ifndef SHOAL_CASE_VALUES_H
#define SHOAL_CASE_VALUES_H

#include "case/source.h"

shoal_status parse_values(CaseSource *source, shoal_error *error);

#endif
