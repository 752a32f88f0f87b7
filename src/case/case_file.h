/* From YAML to the text of each key. */
#ifndef SHOAL_CASE_CASE_FILE_H
#define SHOAL_CASE_CASE_FILE_H

#include "case/source.h"

/* The whole file; or, with an `option`, the YAML that is its value for `key`. */
shoal_status read_yaml(CaseSource *source, const char *text, const char *option, int key,
                       shoal_error *error);

#endif
