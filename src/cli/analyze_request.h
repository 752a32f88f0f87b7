/* What the options of shoal analyze ask for. */
#ifndef SHOAL_CLI_ANALYZE_REQUEST_H
#define SHOAL_CLI_ANALYZE_REQUEST_H

#include <stdbool.h>

#include "model/fields.h"
#include "shoal/model.h"

typedef struct {
  char text[24];
} Word;

/* `count` even steps of one state variable, ends included. Without a scan `count` is 0. */
typedef struct {
  int variable, count;
  double low, high;
} ScanAxis;

typedef struct {
  shoal_model *model;
  Word name;
  int order, size;
  double gravity;
  double direction, angle; /* the same, in degrees and in radians */
  double *state;           /* h, u, v, alpha1, beta1, ... */
  FieldName *variables;    /* their names */
  ScanAxis x, y;
  bool json;
} Request;

/* Free the request whether or not this succeeds. */
shoal_status request_read(int argc, char **argv, Request *request, shoal_error *error);
void request_free(Request *request);

void request_print_help(void);

double scan_value(const ScanAxis *axis, int index);

#endif
