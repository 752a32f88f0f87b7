#include "expression/expression.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "expression/formula.h"
#include "formats/text.h"

struct Expression {
  muParserHandle_t parser;
  Point point; /* where the parser reads its variables */
  unsigned used;
  bool may_be_sharp;
  double constant; /* the value, if it uses no variable */
  char *text, *place, *canonical;
  Expression *shape, *amplitude;
  Term *terms; /* if it uses t */
};

/* muParser's own messages pass through one static buffer and quote the translated text. */
static shoal_status explain(const Expression *expression, const Formula *formula,
                            shoal_error *error) {
  enum { TOO_MANY_ARGUMENTS = 14, TOO_FEW_ARGUMENTS = 15, MISSING_ELSE = 33, STRAY_COLON = 34 };
  const int code = mupGetErrorCode(expression->parser);
  if (code == TOO_MANY_ARGUMENTS || code == TOO_FEW_ARGUMENTS)
    return FAIL(error, SHOAL_BAD_INPUT, "a function has too %s arguments",
                code == TOO_MANY_ARGUMENTS ? "many" : "few");
  if (code == MISSING_ELSE || code == STRAY_COLON)
    return FAIL(error, SHOAL_BAD_INPUT, "a choice is written condition ? a : b");
  const int position = mupGetErrorPos(expression->parser);
  if (position < 0 || position >= (int)strlen(formula->program))
    return FAIL(error, SHOAL_BAD_INPUT, "the expression is incomplete");
  return FAIL(error, SHOAL_BAD_INPUT, "a value or an operator is missing near \"%.20s\"",
              expression->text + formula->origin[position]);
}

static shoal_status compile(Expression *expression, unsigned variables, Formula *formula,
                            shoal_error *error) {
  TRY(formula_translate(expression->text, variables, expression->parser, &expression->point,
                        formula, error));
  mupSetExpr(expression->parser, formula->program);
  expression->constant = mupEval(expression->parser);
  if (mupError(expression->parser)) return explain(expression, formula, error);
  expression->used = formula->used;
  expression->may_be_sharp = formula->may_be_sharp;
  expression->canonical =
      strdup(formula->used ? formula->canonical : number_text(expression->constant + 0.0).text);
  if (!expression->canonical) return FAIL_MEMORY(error);
  if (!(formula->used & VARIABLE_T)) return SHOAL_OK;
  expression->terms = term_parse(expression->canonical);
  return expression->terms ? SHOAL_OK : FAIL_MEMORY(error);
}

/* Best effort: an expression that is not split is only slower to project. */
static void split(Expression *expression) {
  char *shape = malloc(strlen(expression->canonical) + 3);
  char *amplitude = malloc(strlen(expression->canonical) + 3);
  shoal_error mixed;
  if (shape && amplitude && formula_split(expression->canonical, shape, amplitude) &&
      expression_create(amplitude, ~(unsigned)VARIABLE_ZETA, "", &expression->amplitude, &mixed) ==
          SHOAL_OK)
    expression_create(shape, VARIABLE_ZETA, "", &expression->shape, &mixed);
  free(shape);
  free(amplitude);
}

shoal_status expression_create(const char *text, unsigned variables, const char *place,
                               Expression **expression, shoal_error *error) {
  *expression = NULL;
  Expression *made = calloc(1, sizeof *made);
  if (!made) return FAIL_MEMORY(error);
  Formula *formula = calloc(1, sizeof *formula);
  made->parser = mupCreate(muBASETYPE_FLOAT);
  made->text = strdup(text);
  made->place = strdup(place);
  const shoal_status status = formula && made->parser && made->text && made->place
                                  ? compile(made, variables, formula, error)
                                  : FAIL_MEMORY(error);
  free(formula);
  if (status != SHOAL_OK) {
    expression_destroy(made);
    return FAIL(error, status, "%s: in \"%s\": %s", place, text_excerpt(text).text, error->message);
  }
  if (made->used & VARIABLE_ZETA && made->used != VARIABLE_ZETA) split(made);
  *expression = made;
  return SHOAL_OK;
}

void expression_destroy(Expression *expression) {
  if (!expression) return;
  if (expression->parser) mupRelease(expression->parser);
  expression_destroy(expression->shape);
  expression_destroy(expression->amplitude);
  free(expression->text);
  free(expression->place);
  free(expression->canonical);
  free(expression->terms);
  free(expression);
}

bool expression_uses(const Expression *expression, unsigned variables) {
  return (expression->used & variables) != 0;
}

double expression_value(Expression *expression, Point point) {
  if (!expression->used) return expression->constant;
  expression->point = point;
  return mupEval(expression->parser);
}

shoal_status expression_reject(const Expression *expression, Point point, unsigned variables,
                               const char *complaint, shoal_error *error) {
  const char *const names[] = {"x", "y", "zeta", "t"};
  const double values[] = {point.x, point.y, point.zeta, point.t};
  char where[200] = "", *end = where;
  for (int k = 0; k < COUNT_OF(names); k++)
    if (expression_uses(expression, variables & 1U << k))
      end += snprintf(end, sizeof where / 4, "%s %s = %s", end == where ? " at" : ",", names[k],
                      number_rounded(values[k], 10).text);
  return FAIL(error, SHOAL_BAD_INPUT, "%s: \"%s\"%s %s", expression->place,
              text_excerpt(expression->text).text, where, complaint);
}

shoal_status expression_evaluate(Expression *expression, Point point, double least, double *value,
                                 shoal_error *error) {
  *value = expression_value(expression, point);
  if (isfinite(*value) && *value >= least) return SHOAL_OK;
  char complaint[128];
  if (isfinite(*value)) {
    snprintf(complaint, sizeof complaint, "is %s%s; it must be at least %s",
             *value < 0 ? "negative, " : "", number_rounded(*value, 10).text,
             number_text(least).text);
  } else {
    snprintf(complaint, sizeof complaint, "is %s; it must be a finite number",
             isnan(*value) ? "NaN" : "infinite");
  }
  return expression_reject(expression, point, ~0U, complaint, error);
}

Enclosure expression_enclose(const Expression *expression, const Box *box) {
  return enclosure_within(expression->terms, box);
}

Expression *expression_shape(Expression *expression, Expression **amplitude) {
  *amplitude = expression->amplitude;
  return expression->used == VARIABLE_ZETA ? expression : expression->shape;
}

const char *expression_canonical(const Expression *expression) { return expression->canonical; }

bool expression_may_be_sharp(const Expression *expression) { return expression->may_be_sharp; }
