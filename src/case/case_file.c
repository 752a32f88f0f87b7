#include "case/case_file.h"

#include <string.h>

#include "base/suggest.h"
#include "case/document.h"
#include "case/key_help.h"
#include "case/records.h"
#include "formats/text.h"

static yaml_node_t *node_at(Reader *reader, int index) {
  return yaml_document_get_node(&reader->document, index);
}

static bool is_null(const yaml_node_t *node) {
  if (node->type != YAML_SCALAR_NODE || node->data.scalar.style != YAML_PLAIN_SCALAR_STYLE)
    return false;
  const char *text = (const char *)node->data.scalar.value;
  return !*text || !strcmp(text, "~") || text_equal(text, "null");
}

static shoal_status read_word(Reader *reader, const yaml_node_t *node, const char *name,
                              char **word) {
  if (node->type != YAML_SCALAR_NODE)
    return REFUSE(reader, node->start_mark, "%s: a list or map stands where a word belongs", name);
  const char *text = (const char *)node->data.scalar.value;
  if (!text_starts_with((const char *)node->tag, "tag:yaml.org,2002:"))
    return REFUSE(reader, node->start_mark, "%s: \"%s\" is a YAML tag; remove it", name,
                  text_excerpt((const char *)node->tag).text);
  if (node->data.scalar.length > MAX_VALUE_LENGTH)
    return REFUSE(reader, node->start_mark, "%s: the text is longer than the limit of %d bytes",
                  name, MAX_VALUE_LENGTH);
  if (strlen(text) != node->data.scalar.length || strstr(text, "\xEF\xBF\xBD"))
    return REFUSE(reader, node->start_mark, "%s: \"%s\" is not UTF-8 text; save the file as UTF-8",
                  name, text_excerpt(text).text);
  *word = source_copy(reader->source, text, strlen(text));
  if (!*word) return FAIL_MEMORY(reader->error);
  if (node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE) *word = text_trim(*word);
  return SHOAL_OK;
}

static bool is_whole(const char *text) { return text && !text[strspn(text, "+-0123456789")]; }

/* In [0,5, 1,5] the commas with no blank after them were meant as decimal signs. */
static shoal_status check_commas(Reader *reader, const yaml_node_t *list, const char *name,
                                 const Value *value) {
  const yaml_node_item_t *items = list->data.sequence.items.start;
  int tight = 0, loose = 0;
  for (int k = 1; k < value->count; k++) {
    if (node_at(reader, items[k])->start_mark.index !=
        node_at(reader, items[k - 1])->end_mark.index + 1) {
      loose += value->items[k].line == value->items[k - 1].line;
    } else if (!tight && is_whole(value->items[k - 1].text) && is_whole(value->items[k].text)) {
      tight = k;
    }
  }
  if (!tight || !loose) return SHOAL_OK;
  return REFUSE(reader, list->start_mark,
                "%s: \"%.20s,%.20s\" may be one number or two; write a decimal point, or a blank "
                "after the comma",
                name, value->items[tight - 1].text, value->items[tight].text);
}

static int levels_of(int key) {
  const KeyType type = case_keys[key].type;
  return type == TYPE_LINES ? 3 : type == TYPE_POINTS ? 2 : key_is_list(key);
}

/* `levels` of lists and maps may lie below, which also ends an alias that contains itself. */
static shoal_status read_value(Reader *reader, const yaml_node_t *node, int key, int levels,
                               Value *value) {
  const char *name = case_keys[key].name;
  value->line = (int)node->start_mark.line + 1;
  if (is_null(node))
    return REFUSE(reader, node->start_mark, "%s: no value; give %s", name, key_values(key).text);
  if (node->type == YAML_SCALAR_NODE) return read_word(reader, node, name, &value->text);
  const bool is_map = node->type == YAML_MAPPING_NODE;
  value->count = (int)(is_map ? node->data.mapping.pairs.top - node->data.mapping.pairs.start
                              : node->data.sequence.items.top - node->data.sequence.items.start);
  if (levels == 0 ||
      (is_map != (key_is_named(key) && levels == levels_of(key)) && value->count > 0))
    return REFUSE(reader, node->start_mark, "%s: found a %s; give %s", name,
                  is_map ? "map" : "list", key_values(key).text);
  const int most = key_is_named(key) ? MAX_GAUGES : MAX_FRAMES;
  if (value->count > most)
    return REFUSE(reader, node->start_mark, "%s: more entries than the limit of %d", name, most);
  value->items = source_allocate(reader->source, value->count, sizeof *value->items);
  if (!value->items) return FAIL_MEMORY(reader->error);
  for (int k = 0; k < value->count; k++) {
    const int item =
        is_map ? node->data.mapping.pairs.start[k].value : node->data.sequence.items.start[k];
    TRY(read_value(reader, node_at(reader, item), key, levels - 1, &value->items[k]));
    if (is_map)
      TRY(read_word(reader, node_at(reader, node->data.mapping.pairs.start[k].key), name,
                    &value->items[k].name));
  }
  return is_map ? SHOAL_OK : check_commas(reader, node, name, value);
}

static shoal_status read_section(Reader *reader, const yaml_node_t *map, const char *section);

static shoal_status read_record(Reader *reader, const yaml_node_t *map, int key, const char *name) {
  if (map->type != YAML_MAPPING_NODE)
    return REFUSE(reader, map->start_mark, "%s: each entry must be a map, such as %s",
                  case_keys[key].name,
                  name ? "{at: [10, 20], flow: 0.5}" : "{from: 10, to: 20, flow: 0.5}");
  CaseSource *owner = reader->source;
  TRY(record_add(owner, key, name, (int)map->start_mark.line + 1, &reader->source, reader->error));
  const shoal_status status =
      read_section(reader, map, name ? "sources.NAME" : case_keys[key].name);
  reader->source = owner;
  return status;
}

static shoal_status read_records(Reader *reader, const yaml_node_t *node, int key) {
  if (key != KEY_SOURCES) {
    const yaml_node_item_t *item = node->data.sequence.items.start;
    if (item == node->data.sequence.items.top)
      return REFUSE(reader, node->start_mark, "%s: the list has no segments; give some, or wall",
                    case_keys[key].name);
    for (; item < node->data.sequence.items.top; item++)
      TRY(read_record(reader, node_at(reader, *item), key, NULL));
    return SHOAL_OK;
  }
  if (node->type != YAML_MAPPING_NODE)
    return REFUSE(reader, node->start_mark, "sources: give %s", key_values(key).text);
  for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
       pair < node->data.mapping.pairs.top; pair++) {
    char *name;
    TRY(read_word(reader, node_at(reader, pair->key), "sources", &name));
    TRY(read_record(reader, node_at(reader, pair->value), key, name));
  }
  return SHOAL_OK;
}

static shoal_status read_setting(Reader *reader, const yaml_node_t *node, int key,
                                 yaml_mark_t mark) {
  Setting *setting = &reader->source->settings[key];
  if (!reader->option && setting->origin == ORIGIN_FILE)
    return REFUSE(reader, mark, "duplicate key \"%s\"; it is also on line %d", case_keys[key].name,
                  setting->value.line);
  *setting =
      (Setting){.origin = reader->option ? ORIGIN_OPTION : ORIGIN_FILE, .option = reader->option};
  setting->value.line = (int)mark.line + 1;
  const bool has_segments =
      key_is_side(key) && key_part(key) == PART_KIND && node->type == YAML_SEQUENCE_NODE;
  if ((key == KEY_SOURCES || has_segments) && !reader->source->owner)
    return read_records(reader, node, key);
  TRY(read_value(reader, node, key, levels_of(key), &setting->value));
  setting->value.line = (int)mark.line + 1;
  return SHOAL_OK;
}

static bool is_section(const char *path) {
  for (int key = 0; key < KEY_COUNT; key++)
    if (text_starts_with(case_keys[key].name, path) && case_keys[key].name[strlen(path)] == '.')
      return true;
  return false;
}

static shoal_status refuse_in_record(Reader *reader, yaml_mark_t mark, const char *word,
                                     const char *meant) {
  const char *name = reader->source->name, *kind = name ? "the source " : "a segment";
  if (meant)
    return REFUSE(reader, mark, "unknown key \"%s\" in %s%s; did you mean \"%s\"?",
                  text_excerpt(word).text, kind, name ? name : "", meant);
  return REFUSE(reader, mark, "unknown key \"%s\" in %s%s; it takes keys such as %s",
                text_excerpt(word).text, kind, name ? name : "",
                name ? "at and flow" : "from, to, flow and kind");
}

static shoal_status refuse_unknown(Reader *reader, yaml_mark_t mark, const char *path,
                                   const char *word) {
  KeyText candidates[KEY_COUNT];
  Suggestion suggestion = {.word = word};
  const size_t prefix = strlen(path) - strlen(word);
  const char *misplaced = NULL;
  for (int key = KEY_COUNT - 1; key >= 0; key--) {
    const char *name = case_keys[key].name, *dot = strrchr(name, '.');
    if (text_equal(dot ? dot + 1 : name, word)) misplaced = name;
    snprintf(candidates[key].text, sizeof candidates[key].text, "%s", name);
    if (strncmp(name, path, prefix) != 0) continue;
    char *last = candidates[key].text + prefix;
    if (!strchr(word, '.')) *strchrnul(last, '.') = '\0';
    suggestion_offer(&suggestion, last);
  }
  const char *meant = misplaced ? misplaced : suggestion.best ? suggestion.best - prefix : NULL;
  if (strpbrk(word, ":="))
    return REFUSE(reader, mark,
                  "unknown key \"%s\"; write \"key: value\", with a blank after the colon",
                  text_excerpt(path).text);
  if (reader->source->owner) return refuse_in_record(reader, mark, word, suggestion.best);
  if (meant)
    return REFUSE(reader, mark, "unknown key \"%s\"; did you mean \"%s\"?", text_excerpt(path).text,
                  meant);
  return REFUSE(reader, mark, "unknown key \"%s\"; shoal --help lists the keys",
                text_excerpt(path).text);
}

static shoal_status read_entry(Reader *reader, const yaml_node_t *node, const char *path,
                               yaml_mark_t mark);

static shoal_status read_section(Reader *reader, const yaml_node_t *map, const char *section) {
  const yaml_node_pair_t *pairs = map->data.mapping.pairs.start;
  for (int k = 0; pairs + k < map->data.mapping.pairs.top; k++) {
    const yaml_node_t *name = node_at(reader, pairs[k].key),
                      *node = node_at(reader, pairs[k].value);
    char *word, path[256];
    TRY(read_word(reader, name, *section ? section : "a key", &word));
    snprintf(path, sizeof path, "%.50s%s%.200s", section, *section ? "." : "", word);
    for (size_t c = 0; c < strlen(section) && !reader->source->owner; c++)
      path[c] = text_lower(path[c]);
    /* A segment has no key of its own for a word such as free. */
    if (reader->source->owner && !reader->source->name && text_equal(word, "kind")) {
      path[strlen(section)] = '\0';
      if (node->type != YAML_SCALAR_NODE)
        return REFUSE(reader, node->start_mark, "%s: a segment's kind is wall, outflow or free",
                      path);
    }
    if (key_named(path) == KEY_NONE && !is_section(path)) {
      if (k > 0 && is_null(node) && map->data.mapping.style == YAML_FLOW_MAPPING_STYLE &&
          !strpbrk(word, ":="))
        return REFUSE(reader, name->start_mark,
                      "%s%s%s: a comma cuts \"%s\" off the value; write decimals with a point, and "
                      "put an expression with commas in quotes",
                      section, *section ? "." : "",
                      node_at(reader, pairs[k - 1].key)->data.scalar.value,
                      text_excerpt(word).text);
      return refuse_unknown(reader, name->start_mark, path, path + strlen(section) + !!*section);
    }
    for (int earlier = 0; earlier < k; earlier++) {
      const yaml_node_t *other = node_at(reader, pairs[earlier].key);
      if (text_equal((const char *)other->data.scalar.value, word))
        return REFUSE(reader, name->start_mark, "duplicate key \"%s\"; it is also on line %zu",
                      path, other->start_mark.line + 1);
    }
    TRY(read_entry(reader, node, path, name->start_mark));
  }
  return SHOAL_OK;
}

static shoal_status read_entry(Reader *reader, const yaml_node_t *node, const char *path,
                               yaml_mark_t mark) {
  const int key = key_named(path);
  if (!reader->source->owner && text_starts_with(path, "sources."))
    return REFUSE(reader, mark, "sources: give %s", key_values(KEY_SOURCES).text);
  if (node->type == YAML_MAPPING_NODE && key != KEY_SOURCES &&
      (key == KEY_NONE || is_section(path)) &&
      (key == KEY_NONE || node->data.mapping.pairs.top > node->data.mapping.pairs.start))
    return read_section(reader, node, path);
  if (key != KEY_NONE) return read_setting(reader, node, key, mark);
  if (is_null(node)) return SHOAL_OK;
  int example = 0;
  while (!text_starts_with(case_keys[example].name, path)) example++;
  return REFUSE(reader, mark, "%s must be a map of \"key: value\", with keys such as %s",
                *path ? path : "a case file", case_keys[example].name);
}

shoal_status read_yaml(CaseSource *source, const char *text, const char *option, int key,
                       shoal_error *error) {
  Reader reader = {.source = source, .text = text, .option = option, .error = error};
  TRY(document_load(&reader));
  const yaml_node_t *root = yaml_document_get_root_node(&reader.document);
  const shoal_status status =
      root ? read_entry(&reader, root, option ? case_keys[key].name : "", root->start_mark)
           : FAIL(error, SHOAL_BAD_INPUT,
                  "%s: the file is empty; give at least grid, boundary, initial and time",
                  source->path);
  yaml_document_delete(&reader.document);
  return status;
}
