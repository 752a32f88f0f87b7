#include "expression/formula.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/suggest.h"
#include "formats/text.h"

static double same(double a) { return a; }
static double sign(double a) { return a > 0 ? 1 : a < 0 ? -1 : a; }
static double power(double a, double b) { return b == 2 ? a * a : pow(a, b); }
static double modulo(double a, double b) { return a - b * floor(a / b); }
static double both(double a, double b) { return a != 0 && b != 0; }
static double either(double a, double b) { return a != 0 || b != 0; }

/* Those without a pointer are muParser's own, and take any number of arguments. */
static const struct {
  const char *name;
  muFun1_t unary;
  muFun2_t binary;
} functions[] = {
    {"sin", sin, NULL},     {"cos", cos, NULL},     {"tan", tan, NULL},     {"asin", asin, NULL},
    {"acos", acos, NULL},   {"atan", atan, NULL},   {"sinh", sinh, NULL},   {"cosh", cosh, NULL},
    {"tanh", tanh, NULL},   {"asinh", asinh, NULL}, {"acosh", acosh, NULL}, {"atanh", atanh, NULL},
    {"exp", exp, NULL},     {"log", log, NULL},     {"ln", log, NULL},      {"log2", log2, NULL},
    {"log10", log10, NULL}, {"sqrt", sqrt, NULL},   {"abs", fabs, NULL},    {"sign", sign, NULL},
    {"floor", floor, NULL}, {"ceil", ceil, NULL},   {"rint", rint, NULL},   {"erf", erf, NULL},
    {"atan2", NULL, atan2}, {"hypot", NULL, hypot}, {"pow", NULL, power},   {"mod", NULL, modulo},
    {"min", NULL, NULL},    {"max", NULL, NULL},    {"sum", NULL, NULL},    {"avg", NULL, NULL}};

/* In the order of the VARIABLE_ bits. */
static const char *const variable_names[] = {"x", "y", "zeta", "t"};

static const char digits[] = "0123456789", blanks[] = " \t\r\n";

typedef struct {
  const char *text, *at;
  unsigned variables;
  muParserHandle_t parser;
  Formula *formula;
  size_t length; /* of the program */
  int constants, depth;
  struct {
    bool is_call, inside_call, has_comparison;
  } group[MAX_FORMULA_NESTING + 1];
} Scanner;

/* Consume `count` characters. A formula within the length limit always fits. */
static void emit(Scanner *scanner, size_t count, const char *program, const char *canonical) {
  Formula *formula = scanner->formula;
  for (; *program && scanner->length + 1 < sizeof formula->program; program++) {
    formula->origin[scanner->length] = (short)(scanner->at - scanner->text);
    formula->program[scanner->length++] = *program;
  }
  strncat(formula->canonical, canonical,
          sizeof formula->canonical - strlen(formula->canonical) - 1);
  scanner->at += count;
}

static void emit_constant(Scanner *scanner, size_t count, double value) {
  char name[16];
  snprintf(name, sizeof name, "k%d", scanner->constants++);
  mupDefineConst(scanner->parser, name, value);
  emit(scanner, 0, " ", "");
  emit(scanner, count, name, number_text(value).text);
}

static shoal_status open_group(Scanner *scanner, bool is_call, shoal_error *error) {
  if (scanner->depth == MAX_FORMULA_NESTING)
    return FAIL(error, SHOAL_BAD_INPUT, "parentheses nest deeper than the limit of %d",
                MAX_FORMULA_NESTING);
  const int depth = ++scanner->depth;
  scanner->group[depth].is_call = is_call;
  scanner->group[depth].inside_call = is_call || scanner->group[depth - 1].inside_call;
  scanner->group[depth].has_comparison = false;
  emit(scanner, 1, "(", "(");
  return SHOAL_OK;
}

static shoal_status scan_number(Scanner *scanner, shoal_error *error) {
  const char *end = scanner->at + strspn(scanner->at, "0123456789.");
  if (*end && strchr("eEdD", *end)) {
    const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
    if (strspn(exponent, digits)) end = exponent + strspn(exponent, digits);
  }
  char word[MAX_FORMULA_LENGTH + 1];
  snprintf(word, sizeof word, "%.*s", (int)(end - scanner->at), scanner->at);
  double value;
  if (!number_parse(word, &value))
    return FAIL(error, SHOAL_BAD_INPUT, "\"%.40s\" is not a finite number", word);
  emit_constant(scanner, strlen(word), value);
  return SHOAL_OK;
}

static shoal_status reject_name(const Scanner *scanner, const char *name, const char *meant,
                                shoal_error *error) {
  char allowed[32], *end = allowed;
  for (int k = 0; k < COUNT_OF(variable_names); k++)
    if (scanner->variables & 1U << k) end = stpcpy(stpcpy(end, variable_names[k]), ", ");
  stpcpy(end, "pi");
  if (meant)
    return FAIL(error, SHOAL_BAD_INPUT, "unknown name \"%s\"; did you mean \"%s\"?", name, meant);
  return FAIL(error, SHOAL_BAD_INPUT, "\"%s\" has no meaning here; this key may use %s", name,
              allowed);
}

static shoal_status scan_name(Scanner *scanner, shoal_error *error) {
  char name[MAX_FORMULA_LENGTH + 1], program[16];
  size_t count = 0;
  for (; text_is_letter(scanner->at[count]) || text_is_digit(scanner->at[count]); count++)
    name[count] = text_lower(scanner->at[count]);
  name[count] = '\0';
  if (!strcmp(name, "pi") || !strcmp(name, "_pi") || !strcmp(name, "_e")) {
    emit_constant(scanner, count, strcmp(name, "_e") ? M_PI : M_E);
    return SHOAL_OK;
  }
  Suggestion suggestion = {.word = name};
  for (int k = 0; k < COUNT_OF(variable_names); k++) {
    if (!(scanner->variables & 1U << k)) continue;
    suggestion_offer(&suggestion, variable_names[k]);
    if (strcmp(name, variable_names[k]) != 0) continue;
    scanner->formula->used |= 1U << k;
    if (1U << k == VARIABLE_ZETA && scanner->group[scanner->depth].inside_call)
      scanner->formula->may_be_sharp = true;
    snprintf(program, sizeof program, " v(%s)", variable_names[k]);
    emit(scanner, count, program, name);
    return SHOAL_OK;
  }
  for (int k = 0; k < COUNT_OF(functions); k++) {
    suggestion_offer(&suggestion, functions[k].name);
    if (strcmp(name, functions[k].name) != 0) continue;
    if (functions[k].unary) mupDefineFun1(scanner->parser, name, functions[k].unary, true);
    if (functions[k].binary) mupDefineFun2(scanner->parser, name, functions[k].binary, true);
    emit(scanner, 0, " ", "");
    emit(scanner, count + strspn(scanner->at + count, blanks), name, name);
    if (*scanner->at == '(') return open_group(scanner, true, error);
    return FAIL(error, SHOAL_BAD_INPUT, "\"%s\" is a function; write %s(...)", name, name);
  }
  return reject_name(scanner, name, count > 2 ? suggestion.best : NULL, error);
}

static shoal_status scan_operator(Scanner *scanner, shoal_error *error) {
  enum { ARITHMETIC, COMPARISON, SEPARATOR };
  static const struct {
    const char *spelling, *program, *canonical;
    int role;
  } operators[] = {{"**", " # ", "^", ARITHMETIC}, {"^", " # ", "^", ARITHMETIC},
                   {"&&", " & ", "&&", SEPARATOR}, {"||", " | ", "||", SEPARATOR},
                   {"<=", "<=", "<=", COMPARISON}, {">=", ">=", ">=", COMPARISON},
                   {"==", "==", "==", COMPARISON}, {"!=", "!=", "!=", COMPARISON},
                   {"<", "<", "<", COMPARISON},    {">", ">", ">", COMPARISON},
                   {"?", "?", "?", SEPARATOR},     {":", ":", ":", SEPARATOR},
                   {",", ",", ",", SEPARATOR},     {"+", "+", "+", ARITHMETIC},
                   {"-", "-", "-", ARITHMETIC},    {"*", "*", "*", ARITHMETIC},
                   {"/", "/", "/", ARITHMETIC}};
  const char *at = scanner->at;
  if (*at == ',' && !scanner->group[scanner->depth].is_call)
    return FAIL(error, SHOAL_BAD_INPUT,
                "the comma makes several values; give one, and write decimals with a point");
  for (int k = 0; k < COUNT_OF(operators); k++) {
    const size_t count = strlen(operators[k].spelling);
    if (strncmp(at, operators[k].spelling, count) != 0) continue;
    bool *has_comparison = &scanner->group[scanner->depth].has_comparison;
    if (operators[k].role == COMPARISON && *has_comparison)
      return FAIL(error, SHOAL_BAD_INPUT, "comparisons do not chain; write a < x && x < b");
    if (operators[k].role != ARITHMETIC) *has_comparison = operators[k].role == COMPARISON;
    if (operators[k].role == COMPARISON) scanner->formula->may_be_sharp = true;
    emit(scanner, count, operators[k].program, operators[k].canonical);
    return SHOAL_OK;
  }
  if (*at == '=')
    return FAIL(error, SHOAL_BAD_INPUT, "\"=\" would assign; give a value, or compare with \"==\"");
  if (*at & 0x80)
    return FAIL(error, SHOAL_BAD_INPUT, "character %d is not ASCII; retype it",
                (int)(at - scanner->text) + 1);
  return FAIL(error, SHOAL_BAD_INPUT,
              "\"%c\" is no operator; there are + - * / ^ < <= > >= == != && || and ? :", *at);
}

static void define_vocabulary(muParserHandle_t parser, Point *point) {
  enum { OR_PRECEDENCE = 1, AND_PRECEDENCE = 2, POWER_PRECEDENCE = 100 };
  double *const values[] = {&point->x, &point->y, &point->zeta, &point->t};
  for (int k = 0; k < COUNT_OF(values); k++) mupDefineVar(parser, variable_names[k], values[k]);
  mupDefineFun1(parser, "v", same, false);
  mupDefineOprt(parser, "|", either, OR_PRECEDENCE, muOPRT_ASCT_LEFT, true);
  mupDefineOprt(parser, "&", both, AND_PRECEDENCE, muOPRT_ASCT_LEFT, true);
  mupDefineOprt(parser, "#", power, POWER_PRECEDENCE, muOPRT_ASCT_RIGHT, true);
}

shoal_status formula_translate(const char *text, unsigned variables, muParserHandle_t parser,
                               Point *point, Formula *formula, shoal_error *error) {
  if (strlen(text) > MAX_FORMULA_LENGTH)
    return FAIL(error, SHOAL_BAD_INPUT, "the expression is longer than the limit of %d characters",
                MAX_FORMULA_LENGTH);
  define_vocabulary(parser, point);
  Scanner scanner = {
      .text = text, .at = text, .variables = variables, .parser = parser, .formula = formula};
  while (*(scanner.at += strspn(scanner.at, blanks))) {
    const char c = *scanner.at;
    if (text_is_digit(c) || c == '.') {
      TRY(scan_number(&scanner, error));
    } else if (text_is_letter(c)) {
      TRY(scan_name(&scanner, error));
    } else if (c == '(') {
      TRY(open_group(&scanner, false, error));
    } else if (c == ')') {
      if (scanner.depth-- == 0) return FAIL(error, SHOAL_BAD_INPUT, "a \")\" has no \"(\"");
      emit(&scanner, 1, ")", ")");
    } else {
      TRY(scan_operator(&scanner, error));
    }
  }
  if (scanner.depth > 0) return FAIL(error, SHOAL_BAD_INPUT, "a \"(\" is never closed");
  if (scanner.length == 0) return FAIL(error, SHOAL_BAD_INPUT, "the expression is empty");
  return SHOAL_OK;
}

/* The end of the factor at `start`; NULL if an operator that binds less tightly comes first. */
static const char *factor_end(const char *start) {
  const char *at = start;
  for (int depth = 0; *at && (depth > 0 || !strchr("*/", *at)); at++) {
    depth += (*at == '(') - (*at == ')');
    /* No name ends in e, so a sign after one is an exponent's. */
    const bool is_sign = strchr("+-", *at) && (at == start || strchr("^e", at[-1]));
    if (depth == 0 && !is_sign && strchr("+-<>=!&|?:", *at)) return NULL;
  }
  return at;
}

bool formula_split(const char *canonical, char *with_zeta, char *without_zeta) {
  char *ends[] = {stpcpy(without_zeta, "1"), stpcpy(with_zeta, "1")};
  for (const char *start = canonical, *end = start; *end; start = end + 1) {
    end = factor_end(start);
    if (!end) return false;
    const size_t length = (size_t)(end - start);
    char **part = &ends[memmem(start, length, "zeta", 4) != NULL];
    *part += sprintf(*part, "%c%.*s", start == canonical ? '*' : start[-1], (int)length, start);
  }
  return true;
}
