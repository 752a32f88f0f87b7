#include "cli/analyze_request.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/number.h"
#include "base/option.h"
#include "base/suggest.h"

enum {
  NAME,
  ORDER,
  NORMAL,
  TRANSVERSE,
  GRAVITY,
  STATE,
  DIRECTION,
  SCAN_X,
  SCAN_Y,
  FORMAT,
  OPTIONS
};
enum { MOST_SCAN_POINTS = 2001, LONGEST_LIST = 1000 };

static const struct {
  const char *name, *value, *fallback, *help;
} options[OPTIONS] = {
    [NAME] = {"-model_name", "NAME", "hswme", "the model, as in a case file"},
    [ORDER] = {"-model_order", "N", "2", "the number of moments"},
    [NORMAL] = {"-model_normal_speeds", "XI,...", NULL, "N numbers, for custom"},
    [TRANSVERSE] = {"-model_transverse_speeds", "XI,...", NULL, "N + 1 numbers, for custom"},
    [GRAVITY] = {"-physics_gravity", "G", "9.81", "gravity"},
    [STATE] = {"-state_VARIABLE", "X", NULL, "h (1); u, v, alpha1, beta1, alpha2, ... (0)"},
    [DIRECTION] = {"-direction", "DEGREES", "0", "of the waves, from x toward y"},
    [SCAN_X] = {"-scan_x", "VARIABLE,LOW,HIGH,COUNT", NULL, "the columns of a map of verdicts"},
    [SCAN_Y] = {"-scan_y", "VARIABLE,LOW,HIGH,COUNT", NULL, "its rows"},
    [FORMAT] = {"-format", "text|json", "text", "the form of the report"},
};

static const char STATE_PREFIX[] = "-state_";

void request_print_help(void) {
  puts(
      "usage: shoal analyze [-key value ...]\n\n"
      "Print a model's matrix, speeds, hyperbolicity and invariances at one state,\n"
      "or map its hyperbolicity over two state variables. Defaults are in brackets.\n");
  for (int i = 0; i < OPTIONS; i++) {
    printf("  %s %-*s %s", options[i].name, 32 - (int)strlen(options[i].name), options[i].value,
           options[i].help);
    if (options[i].fallback) printf(" (%s)", options[i].fallback);
    putchar('\n');
  }
  puts(
      "\nexamples:\n"
      "  shoal analyze -model_name hswme -state_beta1 0.5\n"
      "  shoal analyze -model_name swme -scan_x alpha1,-9,9,61 -scan_y alpha2,-9,9,25");
}

static shoal_status read_number(const char *option, const char *text, double *value,
                                shoal_error *error) {
  if (number_parse(text, value)) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "%s: \"%.80s\" is not a finite number; write one like 9.81",
              option, text);
}

static shoal_status read_count(const char *option, const char *text, int *count,
                               shoal_error *error) {
  double value;
  if (!number_parse(text, &value) || value != floor(value) || value < 0 || value > 1e9)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: \"%.80s\" is not a count; write one like 3", option,
                text);
  *count = (int)value;
  return SHOAL_OK;
}

typedef struct {
  char text[128];
} Item;

/* Take the text up to the next comma, without its blanks. `*list` is NULL after the last item. An
 * item that does not fit ends in "...", so that it is no number and no name. */
static Item next_item(const char **list) {
  const char *start = *list ? *list + strspn(*list, " ") : "";
  size_t length = strcspn(start, ",");
  *list = start[length] ? start + length + 1 : NULL;
  while (length > 0 && start[length - 1] == ' ') length--;
  Item item;
  snprintf(item.text, sizeof item.text, "%.*s%s", length > 100 ? 100 : (int)length, start,
           length > 100 ? "..." : "");
  return item;
}

static int count_items(const char *list) {
  int count = 0;
  for (; list; count++) next_item(&list);
  return count;
}

static shoal_status read_speeds(int option, const char *list, int order, double *speeds,
                                shoal_error *error) {
  const int count = count_items(list), needed = order + (option == TRANSVERSE);
  if (count != needed)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: order %d needs a list of %d, not %d; join the numbers with commas, or set "
                "-model_order",
                options[option].name, order, needed, count);
  for (int i = 0; i < count; i++) {
    const Item item = next_item(&list);
    TRY(read_number(options[option].name, item.text, &speeds[i], error));
  }
  return SHOAL_OK;
}

static shoal_status read_model(const char *const *values, Request *request, shoal_error *error) {
  int order;
  double normal[LONGEST_LIST] = {0}, transverse[LONGEST_LIST] = {0};
  TRY(read_count(options[ORDER].name, values[ORDER], &order, error));
  /* In every other case the library has the better message. */
  if (strcasecmp(values[NAME], "custom") == 0 && order >= 1 && order < LONGEST_LIST) {
    TRY(read_speeds(NORMAL, values[NORMAL], order, normal, error));
    TRY(read_speeds(TRANSVERSE, values[TRANSVERSE], order, transverse, error));
  }
  TRY(shoal_model_create(values[NAME], order, values[NORMAL] ? normal : NULL,
                         values[TRANSVERSE] ? transverse : NULL, &request->model, error));
  for (size_t i = 0; values[NAME][i] && i + 1 < sizeof request->name.text; i++)
    request->name.text[i] = (char)tolower((unsigned char)values[NAME][i]);
  request->size = shoal_model_size(request->model);
  request->order = field_moment(request->size - 1);
  return SHOAL_OK;
}

static shoal_status create_state(Request *request, shoal_error *error) {
  request->state = calloc((size_t)request->size, sizeof *request->state);
  request->variables = calloc((size_t)request->size, sizeof *request->variables);
  if (!request->state || !request->variables) return FAIL_MEMORY(error);
  request->state[0] = 1;
  for (int k = 0; k < request->size; k++) request->variables[k] = field_name(k);
  return SHOAL_OK;
}

static shoal_status find_variable(const Request *request, const char *option, const char *name,
                                  int *variable, shoal_error *error) {
  Suggestion suggestion = {.word = name};
  for (*variable = 0; *variable < request->size; ++*variable) {
    if (strcasecmp(name, request->variables[*variable].text) == 0) return SHOAL_OK;
    suggestion_offer(&suggestion, request->variables[*variable].text);
  }
  const char *number = name + (!strncmp(name, "alpha", 5) ? 5 : !strncmp(name, "beta", 4) ? 4 : 0);
  if (number > name && strtol(number, NULL, 10) > request->order)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%.80s: %s of order %d has no %.80s; choose a model and a -model_order that do",
                option, request->name.text, request->order, name);
  if (suggestion.best && strlen(name) > 1)
    return FAIL(error, SHOAL_BAD_INPUT, "%.80s: unknown variable \"%s\"; did you mean \"%s\"?",
                option, name, suggestion.best);
  return FAIL(error, SHOAL_BAD_INPUT,
              "%.80s: unknown variable \"%.80s\"; choose from h, u, v, alpha1, beta1, alpha2, ...",
              option, name);
}

static shoal_status read_axis(const Request *request, int which, const char *list, ScanAxis *axis,
                              shoal_error *error) {
  const char *option = options[which].name;
  if (count_items(list) != 4)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: a scan needs %s, such as alpha1,-2,2,41; got \"%.80s\"", option,
                options[which].value, list ? list : "");
  Item items[4];
  for (int i = 0; i < 4; i++) items[i] = next_item(&list);
  TRY(find_variable(request, option, items[0].text, &axis->variable, error));
  TRY(read_number(option, items[1].text, &axis->low, error));
  TRY(read_number(option, items[2].text, &axis->high, error));
  TRY(read_count(option, items[3].text, &axis->count, error));
  if (axis->low >= axis->high)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: the range is from %s to %s; LOW must be below HIGH",
                option, items[1].text, items[2].text);
  if (axis->count < 2 || axis->count > MOST_SCAN_POINTS)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: COUNT is %d; it must be from 2 to %d", option,
                axis->count, MOST_SCAN_POINTS);
  return SHOAL_OK;
}

static shoal_status read_scan(const char *const *values, Request *request, shoal_error *error) {
  if (!values[SCAN_X] && !values[SCAN_Y]) return SHOAL_OK;
  if (!values[SCAN_X] || !values[SCAN_Y])
    return FAIL(error, SHOAL_BAD_INPUT, "a scan needs two variables; add %s %s",
                options[values[SCAN_X] ? SCAN_Y : SCAN_X].name, options[SCAN_X].value);
  TRY(read_axis(request, SCAN_X, values[SCAN_X], &request->x, error));
  TRY(read_axis(request, SCAN_Y, values[SCAN_Y], &request->y, error));
  if (request->x.variable == request->y.variable)
    return FAIL(error, SHOAL_BAD_INPUT, "-scan_x and -scan_y both name %s; choose two variables",
                request->variables[request->x.variable].text);
  return SHOAL_OK;
}

/* A verdict can hold at one point alone, such as 0, so round-off must not miss round numbers. */
double scan_value(const ScanAxis *axis, int index) {
  const int steps = axis->count - 1;
  if (index == 0 || index == steps) return index ? axis->high : axis->low;
  const double low = axis->low * (steps - index), high = axis->high * index;
  double value = fabs(low + high) < 4 * DBL_EPSILON * fabs(high) ? 0 : (low + high) / steps;
  number_parse(number_rounded(value, 15).text, &value);
  return value;
}

/* Also suggests an option for a part of it, as -model_order for -order. */
static void offer_option(Suggestion *suggestion, const char *name) {
  suggestion_offer(suggestion, name);
  const char *part = suggestion->word + strspn(suggestion->word, "-");
  if (!suggestion->best && strlen(part) > 2 && strstr(name, part)) {
    suggestion->best = name;
    suggestion->distance = (int)strlen(name);
  }
}

static shoal_status find_option(const char *word, int *option, shoal_error *error) {
  *option = STATE;
  if (strncasecmp(word, STATE_PREFIX, strlen(STATE_PREFIX)) == 0) return SHOAL_OK;
  Suggestion suggestion = {.word = word};
  for (*option = 0; *option < OPTIONS; ++*option) {
    if (strcasecmp(word, options[*option].name) == 0) return SHOAL_OK;
    if (*option != STATE) offer_option(&suggestion, options[*option].name);
  }
  static const char *const states[] = {"-state_h", "-state_u", "-state_v", "-state_alpha1",
                                       "-state_beta1"};
  for (size_t i = 0; i < sizeof states / sizeof *states; i++) offer_option(&suggestion, states[i]);
  if (suggestion.best)
    return FAIL(error, SHOAL_BAD_INPUT, "unknown option \"%s\"; did you mean \"%s\"?", word,
                suggestion.best);
  return FAIL(error, SHOAL_BAD_INPUT,
              "unknown option \"%.80s\"; \"shoal analyze --help\" lists the -key value pairs",
              word);
}

/* As in PETSc, the last value of an option counts. */
static shoal_status collect_values(int argc, char **argv, const char **values, shoal_error *error) {
  for (int i = 0; i < OPTIONS; i++) values[i] = options[i].fallback;
  for (int i = 0; i < argc; i += 2) {
    int option;
    TRY(find_option(argv[i], &option, error));
    if (i + 1 == argc || is_option(argv[i + 1]))
      return FAIL(error, SHOAL_BAD_INPUT, "%.80s needs a value after it: %s", argv[i],
                  options[option].value);
    values[option] = argv[i + 1];
  }
  return SHOAL_OK;
}

static shoal_status read_state(int argc, char **argv, Request *request, shoal_error *error) {
  TRY(create_state(request, error));
  for (int i = 0; i < argc; i += 2) {
    int option, variable;
    TRY(find_option(argv[i], &option, error));
    if (option != STATE) continue;
    TRY(find_variable(request, argv[i], argv[i] + strlen(STATE_PREFIX), &variable, error));
    TRY(read_number(argv[i], argv[i + 1], &request->state[variable], error));
  }
  return SHOAL_OK;
}

shoal_status request_read(int argc, char **argv, Request *request, shoal_error *error) {
  *request = (Request){0};
  const char *values[OPTIONS];
  TRY(collect_values(argc, argv, values, error));
  request->json = strcasecmp(values[FORMAT], "json") == 0;
  if (!request->json && strcasecmp(values[FORMAT], "text") != 0)
    return FAIL(error, SHOAL_BAD_INPUT, "-format: unknown format \"%.80s\"; choose text or json",
                values[FORMAT]);
  TRY(read_number(options[GRAVITY].name, values[GRAVITY], &request->gravity, error));
  TRY(read_number(options[DIRECTION].name, values[DIRECTION], &request->direction, error));
  request->angle = remainder(request->direction, 360) * (M_PI / 180);
  TRY(read_model(values, request, error));
  TRY(read_state(argc, argv, request, error));
  return read_scan(values, request, error);
}

void request_free(Request *request) {
  shoal_model_destroy(request->model);
  free(request->state);
  free(request->variables);
}
