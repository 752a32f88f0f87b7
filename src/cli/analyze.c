/* The report of shoal analyze, for people and as JSON. */
#include "cli/analyze.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "cli/analyze_findings.h"
#include "formats/json.h"

static const char *const verdict_names[VERDICTS] = {"hyperbolic", "weakly hyperbolic",
                                                    "not hyperbolic"};
static const char verdict_marks[VERDICTS] = {'.', 'w', '#'};

static bool is_scanned(const Request *request, int variable) {
  return request->x.count && (variable == request->x.variable || variable == request->y.variable);
}

static void print_heading(const Request *request) {
  printf("%s, N = %d, gravity %s, direction %s degrees\nstate:", request->name.text, request->order,
         number_text(request->gravity).text, number_text(request->direction).text);
  for (int k = 0; k < request->size; k++) {
    if (request->state[k] != 0 && !is_scanned(request, k))
      printf(" %s = %s,", request->variables[k].text, number_text(request->state[k]).text);
  }
  puts(" the rest 0\n");
}

static void print_matrix(const Request *request, const double *matrix) {
  puts("matrix:");
  for (int i = 0; i < request->size; i++) {
    printf("  %s%-*s", i ? "h " : "", i ? 8 : 10, request->variables[i].text);
    for (int j = 0; j < request->size; j++)
      printf(" %10s", number_rounded(matrix[i * request->size + j], 5).text);
    putchar('\n');
  }
}

static void print_state_text(const Request *request, const Findings *findings) {
  print_matrix(request, findings->matrix);
  printf("\n  %-40s algebraic  geometric\n", "speed");
  for (int i = 0; i < findings->speed_count; i++) {
    const shoal_speed *speed = &findings->speeds[i];
    int width = printf("  %s%s", speed->real < 0 ? "" : " ", number_rounded(speed->real, 12).text);
    if (speed->imaginary != 0)
      width += printf(" %c %si", speed->imaginary < 0 ? '-' : '+',
                      number_rounded(fabs(speed->imaginary), 12).text);
    printf("%*d %10d\n", 52 - width, speed->algebraic, speed->geometric);
  }
  printf("\nverdict: %s\nrotational defect: %s\nGalilean defect: %s\n",
         verdict_names[findings->verdict], number_rounded(findings->rotational_defect, 2).text,
         number_rounded(findings->galilean_defect, 2).text);
}

static void print_scan_text(const Request *request, const Findings *findings) {
  const ScanAxis *x = &request->x, *y = &request->y;
  int totals[VERDICTS] = {0};
  printf("%10s\n", request->variables[y->variable].text);
  for (int row = y->count - 1; row >= 0; row--) {
    printf("%10s ", number_rounded(scan_value(y, row), 4).text);
    for (int column = 0; column < x->count; column++) {
      const int verdict = findings->map[row * x->count + column];
      putchar(verdict_marks[verdict]);
      totals[verdict]++;
    }
    putchar('\n');
  }
  printf("%10s %s from %s to %s\n\n", "", request->variables[x->variable].text,
         number_text(x->low).text, number_text(x->high).text);
  for (int verdict = 0; verdict < VERDICTS; verdict++)
    printf("%c %s: %d of %d\n", verdict_marks[verdict], verdict_names[verdict], totals[verdict],
           x->count * y->count);
}

static void describe_state(json_object *json, const Request *request, const Findings *findings) {
  json_object *matrix = json_object_new_array(), *speeds = json_object_new_array();
  for (int i = 0; i < request->size; i++)
    json_object_array_add(matrix,
                          json_numbers(findings->matrix + i * request->size, request->size));
  for (int i = 0; i < findings->speed_count; i++) {
    json_object *speed = json_object_new_object();
    json_set(speed, "real", json_number(findings->speeds[i].real));
    json_set(speed, "imaginary", json_number(findings->speeds[i].imaginary));
    json_set(speed, "algebraic", json_number(findings->speeds[i].algebraic));
    json_set(speed, "geometric", json_number(findings->speeds[i].geometric));
    json_object_array_add(speeds, speed);
  }
  json_set(json, "matrix", matrix);
  json_set(json, "speeds", speeds);
  json_set(json, "verdict", json_text(verdict_names[findings->verdict]));
  json_set(json, "rotational_defect", json_number(findings->rotational_defect));
  json_set(json, "galilean_defect", json_number(findings->galilean_defect));
}

static json_object *describe_axis(const Request *request, const ScanAxis *axis) {
  json_object *json = json_object_new_object(), *values = json_object_new_array();
  for (int i = 0; i < axis->count; i++)
    json_object_array_add(values, json_number(scan_value(axis, i)));
  json_set(json, "name", json_text(request->variables[axis->variable].text));
  json_set(json, "values", values);
  return json;
}

static void describe_scan(json_object *json, const Request *request, const Findings *findings) {
  json_object *scan = json_object_new_object(), *names = json_object_new_array(),
              *map = json_object_new_array();
  for (int i = 0; i < VERDICTS; i++) json_object_array_add(names, json_text(verdict_names[i]));
  const unsigned char *verdict = findings->map;
  for (int y = 0; y < request->y.count; y++) {
    json_object *row = json_object_new_array();
    for (int n = 0; n < request->x.count; n++)
      json_object_array_add(row, json_object_new_int(*verdict++));
    json_object_array_add(map, row);
  }
  json_set(scan, "x", describe_axis(request, &request->x));
  json_set(scan, "y", describe_axis(request, &request->y));
  json_set(scan, "verdicts", names);
  json_set(scan, "map", map);
  json_set(json, "scan", scan);
}

static void print_json(const Request *request, const Findings *findings) {
  json_object *json = json_object_new_object(), *state = json_object_new_object();
  for (int k = 0; k < request->size; k++)
    json_set(state, request->variables[k].text, json_number(request->state[k]));
  json_set(json, "model", json_text(request->name.text));
  json_set(json, "order", json_number(request->order));
  json_set(json, "gravity", json_number(request->gravity));
  json_set(json, "direction", json_number(request->direction));
  json_set(json, "state", state);
  (findings->map ? describe_scan : describe_state)(json, request, findings);
  json_print(stdout, json);
}

static void print_text(const Request *request, const Findings *findings) {
  print_heading(request);
  (findings->map ? print_scan_text : print_state_text)(request, findings);
}

static shoal_status analyze(int argc, char **argv, shoal_error *error) {
  for (int i = 0; i < argc; i++) {
    if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-help") == 0 ||
        strcmp(argv[i], "-h") == 0) {
      request_print_help();
      return SHOAL_OK;
    }
  }
  Request request;
  Findings findings = {0};
  shoal_status status = request_read(argc, argv, &request, error);
  if (status == SHOAL_OK) status = findings_create(&request, &findings, error);
  if (status == SHOAL_OK) (request.json ? print_json : print_text)(&request, &findings);
  findings_free(&findings);
  request_free(&request);
  return status;
}

int analyze_main(int argc, char **argv) {
  shoal_error error;
  shoal_status status = analyze(argc, argv, &error);
  if (status == SHOAL_OK && (fflush(stdout) != 0 || ferror(stdout)))
    status = FAIL(&error, SHOAL_IO_FAILED, "cannot write the report: %s", strerror(errno));
  if (status != SHOAL_OK) fprintf(stderr, "shoal analyze: %s\n", error.message);
  return (int)status;
}
