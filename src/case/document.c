#include "case/document.h"

#include <string.h>

void document_locate(const Reader *reader, yaml_mark_t mark) {
  shoal_error *error = reader->error;
  if (reader->option) {
    error_set(error, SHOAL_BAD_INPUT, "option %s: %s", reader->option, error->message);
  } else {
    error_set(error, SHOAL_BAD_INPUT, "%s:%zu: %s", reader->source->path, mark.line + 1,
              error->message);
  }
}

static shoal_status refuse_syntax(const Reader *reader, const yaml_parser_t *parser) {
  if (parser->error == YAML_MEMORY_ERROR) return FAIL_MEMORY(reader->error);
  const char *line = reader->text;
  for (size_t k = 0; k < parser->problem_mark.line && strchr(line, '\n'); k++)
    line = strchr(line, '\n') + 1;
  const size_t length = strcspn(line, "\n");
  char hint[96] = "";
  if (memchr(line, '\t', strspn(line, " \t"))) {
    stpcpy(hint, "; indent with spaces, not tabs");
  } else if (strstr(reader->text, ":\xC2\xA0") || strstr(reader->text, "\n\xC2\xA0")) {
    stpcpy(hint, "; the file has no-break spaces, so retype its blanks");
  } else if (memchr(line, '?', length)) {
    stpcpy(hint, "; put an expression with ? and : in quotes");
  } else if (memchr(line, '\\', length)) {
    stpcpy(hint, "; write paths with /");
  } else if (parser->context && parser->context_mark.line != parser->problem_mark.line) {
    snprintf(hint, sizeof hint, " (%s from line %zu)", parser->context,
             parser->context_mark.line + 1);
  }
  return REFUSE(reader, parser->problem_mark, "not valid YAML: %s%s", parser->problem, hint);
}

/* A first pass, so that nothing is built from a text that is past the limits. */
static shoal_status check_limits(const Reader *reader, yaml_parser_t *parser) {
  for (int depth = 0, documents = 0, anchors = 0, aliases = 0;;) {
    yaml_event_t event;
    if (!yaml_parser_parse(parser, &event)) return refuse_syntax(reader, parser);
    const yaml_event_type_t type = event.type;
    const yaml_mark_t mark = event.start_mark;
    const bool has_content = type != YAML_SCALAR_EVENT || event.data.scalar.length > 0;
    if (type == YAML_SCALAR_EVENT) anchors += event.data.scalar.anchor != NULL;
    if (type == YAML_SEQUENCE_START_EVENT) anchors += event.data.sequence_start.anchor != NULL;
    if (type == YAML_MAPPING_START_EVENT) anchors += event.data.mapping_start.anchor != NULL;
    yaml_event_delete(&event);
    if (type == YAML_STREAM_END_EVENT) return SHOAL_OK;
    aliases += type == YAML_ALIAS_EVENT;
    depth += (type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT) -
             (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT);
    if (depth > MAX_NESTING)
      return REFUSE(reader, mark, "lists and maps nest deeper than the limit of %d", MAX_NESTING);
    if (anchors > MAX_ALIASES || aliases > MAX_ALIASES)
      return REFUSE(reader, mark, "more anchors or aliases than the limit of %d", MAX_ALIASES);
    if (type == YAML_DOCUMENT_START_EVENT) {
      documents++;
    } else if (documents > 1 && has_content && type != YAML_DOCUMENT_END_EVENT) {
      return REFUSE(reader, mark, "a second YAML document starts here; remove the \"---\"");
    }
  }
}

static shoal_status build_tree(Reader *reader, yaml_parser_t *parser) {
  return yaml_parser_load(parser, &reader->document) ? SHOAL_OK : refuse_syntax(reader, parser);
}

shoal_status document_load(Reader *reader) {
  for (int pass = 0; pass < 2; pass++) {
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) return FAIL_MEMORY(reader->error);
    yaml_parser_set_input_string(&parser, (const unsigned char *)reader->text,
                                 strlen(reader->text));
    const shoal_status status =
        pass == 0 ? check_limits(reader, &parser) : build_tree(reader, &parser);
    yaml_parser_delete(&parser);
    TRY(status);
  }
  return SHOAL_OK;
}
