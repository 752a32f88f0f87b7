/* Writing a case down again: whole, as YAML, and the part that a restart must keep. */
#ifndef SHOAL_CASE_DESCRIBE_H
#define SHOAL_CASE_DESCRIBE_H

#include "case/case.h"

/* Set `resolved` and `identity`. */
shoal_status describe_case(Case *problem, shoal_error *error);

/* SHOAL_BAD_INPUT, naming the key and both values, unless `identity` is that of `problem`. A key
 * that `identity` lacks, as one from an earlier release may, has to be at its default. */
shoal_status case_match_identity(const Case *problem, const char *identity, shoal_error *error);

/* The flux of the run that has this identity. Where the case names none, that matches any. */
Flux case_identity_flux(const char *identity);

#endif
