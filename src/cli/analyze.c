/* The report of shoal analyze, for people and as JSON. */
#include "cli/analyze.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "cli/analyze_findings.h"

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

static const char *comma(int index) { return index ? ", " : ""; }

static void print_state_json(const Request *request, const Findings *findings) {
  printf("  \"matrix\": [");
  for (int i = 0; i < request->size; i++) {
    printf("%s\n    [", i ? "," : "");
    for (int j = 0; j < request->size; j++)
      printf("%s%s", comma(j), number_text(findings->matrix[i * request->size + j]).text);
    putchar(']');
  }
  printf("\n  ],\n  \"speeds\": [");
  for (int i = 0; i < findings->speed_count; i++) {
    const shoal_speed *speed = &findings->speeds[i];
    printf("%s\n    {\"real\": %s, \"imaginary\": %s, \"algebraic\": %d, \"geometric\": %d}",
           i ? "," : "", number_text(speed->real).text, number_text(speed->imaginary).text,
           speed->algebraic, speed->geometric);
  }
  printf("\n  ],\n  \"verdict\": \"%s\",\n", verdict_names[findings->verdict]);
  printf("  \"rotational_defect\": %s,\n  \"galilean_defect\": %s\n",
         number_text(findings->rotational_defect).text,
         number_text(findings->galilean_defect).text);
}

static void print_axis_json(const Request *request, const char *key, const ScanAxis *axis) {
  printf("    \"%s\": {\"name\": \"%s\", \"values\": [", key,
         request->variables[axis->variable].text);
  for (int i = 0; i < axis->count; i++)
    printf("%s%s", comma(i), number_text(scan_value(axis, i)).text);
  puts("]},");
}

static void print_scan_json(const Request *request, const Findings *findings) {
  puts("  \"scan\": {");
  print_axis_json(request, "x", &request->x);
  print_axis_json(request, "y", &request->y);
  printf("    \"verdicts\": [");
  for (int i = 0; i < VERDICTS; i++) printf("%s\"%s\"", comma(i), verdict_names[i]);
  printf("],\n    \"map\": [");
  for (int row = 0; row < request->y.count; row++) {
    printf("%s\n      [", row ? "," : "");
    for (int column = 0; column < request->x.count; column++)
      printf("%s%d", comma(column), findings->map[row * request->x.count + column]);
    putchar(']');
  }
  puts("\n    ]\n  }");
}

static void print_json(const Request *request, const Findings *findings) {
  printf("{\n  \"model\": \"%s\",\n  \"order\": %d,\n  \"gravity\": %s,\n  \"direction\": %s,\n",
         request->name.text, request->order, number_text(request->gravity).text,
         number_text(request->direction).text);
  printf("  \"state\": {");
  for (int k = 0; k < request->size; k++)
    printf("%s\"%s\": %s", comma(k), request->variables[k].text,
           number_text(request->state[k]).text);
  puts("},");
  (findings->map ? print_scan_json : print_state_json)(request, findings);
  puts("}");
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
