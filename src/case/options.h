/* From command-line words to the text of each key. */
#ifndef SHOAL_CASE_OPTIONS_H
#define SHOAL_CASE_OPTIONS_H

#include "case/source.h"

/* `*others` gets the words that belong to no key. */
shoal_status read_options(CaseSource *source, const char *const *options, char ***others,
                          shoal_error *error);

/* Give `key` a value that is written as in an option. */
shoal_status set_from_text(CaseSource *source, int key, const char *option, const char *text,
                           shoal_error *error);

/* Raise SHOAL_BAD_INPUT for an option ("-grid_nz") that nobody used, with a suggestion from the
 * keys and PETSc's common options. */
shoal_status case_reject_option(const char *option, shoal_error *error);

#endif
