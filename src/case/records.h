/* Segments of a side and point sources. Each is a record: a CaseSource of its own, with settings
 * for just its run of keys. So they are parsed, checked and written back as any others are. */
#ifndef SHOAL_CASE_RECORDS_H
#define SHOAL_CASE_RECORDS_H

#include "case/source.h"

/* Add an empty one to the setting of `key`, a side or KEY_SOURCES. A segment has no `name`. */
shoal_status record_add(CaseSource *source, int key, const char *name, int line,
                        CaseSource **record, shoal_error *error);

/* For an option such as -sources_NAME_flow: its key, or KEY_NONE; and then its record, which is
 * added if there is none of that name. */
int record_option_key(const char *option);
shoal_status record_of_option(CaseSource *source, const char *option, CaseSource **record,
                              shoal_error *error);

/* Whether a gauge, a section or a source may have this name. */
bool is_plain_name(const char *name);

/* Run the block that follows for each record that is in force. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `record` is a name */
#define FOR_RECORDS(record, source)                                                           \
  for (int key_ = 0; key_ < KEY_COUNT; key_++)                                                \
    for (CaseSource **record = (source)->settings[key_].records;                              \
         (record) &&                                                                          \
         (record) < (source)->settings[key_].records + (source)->settings[key_].record_count; \
         (record)++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
