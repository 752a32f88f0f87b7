#include "expression/term.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/text.h"

// clang-format off
static const char *const spellings[TERM_NUMBER] = {
  "||", "&&",
  "<=", ">=", "==", "!=", "<", ">",
  "+", "-", "*", "/", "^",
  "x", "y", "zeta", "t",
  "min", "max", "sum", "avg", "pow", "mod", "hypot", "atan2",
  "abs", "sign", "floor", "ceil", "rint",
  "sin", "cos", "tan", "asin", "acos", "atan",
  "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
  "exp", "log", "ln", "log2", "log10", "sqrt", "erf"};
// clang-format on

/* The first operator of each precedence, from the loosest. */
static const TermKind levels[] = {TERM_OR,   TERM_AND,   TERM_AT_MOST,
                                  TERM_PLUS, TERM_TIMES, TERM_POWER};
enum { SIGN_LEVEL = 5 };

typedef struct {
  const char *at;
  Term *unused;
} Parser;

static bool skips(Parser *parser, const char *text) {
  if (strncmp(parser->at, text, strlen(text)) != 0) return false;
  parser->at += strlen(text);
  return true;
}

static Term *make(Parser *parser, TermKind kind, Term *first, Term *second) {
  if (second) first->next = second;
  *parser->unused = (Term){.kind = kind, .first = first};
  return parser->unused++;
}

static Term *parse_choice(Parser *parser);

static Term *parse_number(Parser *parser) {
  size_t length = strspn(parser->at, "0123456789.");
  if (parser->at[length] == 'e') length += 2 + strspn(parser->at + length + 2, "0123456789");
  NumberText digits;
  snprintf(digits.text, sizeof digits.text, "%.*s", (int)length, parser->at);
  parser->at += length;
  Term *term = make(parser, TERM_NUMBER, NULL, NULL);
  number_parse(digits.text, &term->number);
  return term;
}

static Term *parse_name(Parser *parser) {
  size_t length = 0;
  while (text_is_letter(parser->at[length]) || text_is_digit(parser->at[length])) length++;
  TermKind kind = TERM_X;
  while (kind < TERM_ERF &&
         (strlen(spellings[kind]) != length || strncmp(parser->at, spellings[kind], length) != 0))
    kind++;
  parser->at += length;
  Term *term = make(parser, kind, NULL, NULL);
  if (!skips(parser, "(")) return term;
  Term *last = term->first = parse_choice(parser);
  while (skips(parser, ",")) {
    last->next = parse_choice(parser);
    last = last->next;
  }
  skips(parser, ")");
  return term;
}

/* -a^-b is -(a^(-b)). */
static Term *parse_factor(Parser *parser) {
  if (skips(parser, "+")) return parse_factor(parser);
  if (skips(parser, "-")) return make(parser, TERM_NEGATIVE, parse_factor(parser), NULL);
  Term *base;
  if (skips(parser, "(")) {
    base = parse_choice(parser);
    skips(parser, ")");
  } else {
    base = text_is_letter(*parser->at) ? parse_name(parser) : parse_number(parser);
  }
  return skips(parser, "^") ? make(parser, TERM_POWER, base, parse_factor(parser)) : base;
}

static Term *parse_level(Parser *parser, int level) {
  if (level == SIGN_LEVEL) return parse_factor(parser);
  Term *term = parse_level(parser, level + 1);
  for (TermKind kind = levels[level]; kind < levels[level + 1];) {
    const bool is_next = skips(parser, spellings[kind]);
    if (is_next) term = make(parser, kind, term, parse_level(parser, level + 1));
    kind = is_next ? levels[level] : kind + 1;
  }
  return term;
}

static Term *parse_choice(Parser *parser) {
  Term *condition = parse_level(parser, 0);
  if (!skips(parser, "?")) return condition;
  Term *taken = parse_choice(parser);
  skips(parser, ":");
  taken->next = parse_choice(parser);
  return make(parser, TERM_CHOICE, condition, taken);
}

Term *term_parse(const char *canonical) {
  Term *terms = calloc(strlen(canonical) + 1, sizeof *terms); /* each has a character of its own */
  if (!terms) return NULL;
  Parser parser = {canonical, terms + 1};
  terms[0] = *parse_choice(&parser);
  return terms;
}
