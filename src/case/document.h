/* YAML text as a tree, within the limits on nesting and aliases. */
#ifndef SHOAL_CASE_DOCUMENT_H
#define SHOAL_CASE_DOCUMENT_H

#include <yaml.h>

#include "base/error.h"
#include "case/source.h"

typedef struct {
  CaseSource *source;
  const char *text;
  const char *option; /* whose value the text is; NULL for the case file */
  yaml_document_t document;
  shoal_error *error;
} Reader;

/* Fill reader->document, which must be deleted if this succeeds. */
shoal_status document_load(Reader *reader);

/* Put the place before the message that was just raised. */
void document_locate(const Reader *reader, yaml_mark_t mark);

#define REFUSE(reader, mark, ...)                                                           \
  (error_set((reader)->error, SHOAL_BAD_INPUT, __VA_ARGS__), document_locate(reader, mark), \
   SHOAL_BAD_INPUT)

#endif
