#include "case/records.h"

#include <string.h>

#include "base/error.h"
#include "case/case.h"
#include "formats/text.h"

bool is_plain_name(const char *name) {
  if (!*name || strlen(name) > MAX_GAUGE_NAME) return false;
  while (*name) {
    const unsigned code = text_next(&name);
    if (code < ' ' || code == REPLACEMENT_CHARACTER) return false;
  }
  return true;
}

static CaseSource *record_named(const Setting *setting, const char *name) {
  for (int n = 0; n < setting->record_count; n++)
    if (text_equal(setting->records[n]->name, name)) return setting->records[n];
  return NULL;
}

shoal_status record_add(CaseSource *source, int key, const char *name, int line,
                        CaseSource **record, shoal_error *error) {
  Setting *setting = &source->settings[key];
  const Value *place = &(Value){.line = line};
  if (setting->record_count == MAX_RECORDS)
    return REJECT(source, key, error, "more entries than the limit of %d", MAX_RECORDS);
  if (name && !is_plain_name(name))
    return REJECT_ITEM(source, key, place, error,
                       "\"%s\" is no name; give one line of 1 to %d bytes of UTF-8",
                       text_excerpt(name).text, MAX_GAUGE_NAME);
  if (name && record_named(setting, name))
    return REJECT_ITEM(source, key, place, error, "duplicate source \"%s\"; give each its own name",
                       name);
  if (!setting->records)
    setting->records = source_allocate(source, MAX_RECORDS, sizeof(CaseSource *));
  CaseSource *added = setting->records ? source_create(source->path) : NULL;
  if (!added) return FAIL_MEMORY(error);
  added->owner = source;
  added->next = source->next;
  added->line = line;
  source->next = *record = setting->records[setting->record_count++] = added;
  added->name = name ? source_copy(added, name, strlen(name)) : NULL;
  return !name || added->name ? SHOAL_OK : FAIL_MEMORY(error);
}

static const char prefix[] = "-sources_";

static const char *last_word(int key) { return strrchr(case_keys[key].name, '.') + 1; }

/* The longest ending counts: time_column before column. */
int record_option_key(const char *option) {
  int found = KEY_NONE;
  for (int key = KEY_SOURCE_AT; text_starts_with(option, prefix) && key_is_of_source(key); key++) {
    const size_t length = strlen(last_word(key));
    if (strlen(option) <= sizeof prefix + length) continue;
    const char *ending = option + strlen(option) - length;
    if (ending[-1] == '_' && text_equal(ending, last_word(key)) &&
        (found == KEY_NONE || length > strlen(last_word(found))))
      found = key;
  }
  return found;
}

shoal_status record_of_option(CaseSource *source, const char *option, CaseSource **record,
                              shoal_error *error) {
  const size_t length =
      strlen(option) - sizeof prefix - strlen(last_word(record_option_key(option)));
  const char *name = source_copy(source, option + strlen(prefix), length);
  if (!name) return FAIL_MEMORY(error);
  Setting *setting = &source->settings[KEY_SOURCES];
  if (setting->origin == ORIGIN_NONE)
    *setting = (Setting){.origin = ORIGIN_OPTION, .option = option};
  *record = record_named(setting, name);
  return *record ? SHOAL_OK : record_add(source, KEY_SOURCES, name, 0, record, error);
}
