/* What shoal analyze finds out about a model. */
#ifndef SHOAL_CLI_ANALYZE_FINDINGS_H
#define SHOAL_CLI_ANALYZE_FINDINGS_H

#include "cli/analyze_request.h"

typedef enum { HYPERBOLIC, WEAKLY_HYPERBOLIC, NOT_HYPERBOLIC, VERDICTS } Verdict;

typedef struct {
  /* At one state. A defect is relative to the largest entry of the matrices compared. */
  double *matrix;
  shoal_speed *speeds;
  int speed_count;
  Verdict verdict;
  double rotational_defect, galilean_defect;

  unsigned char *map; /* of a scan: a Verdict for each point, with x running fastest */
} Findings;

/* Free the findings whether or not this succeeds. */
shoal_status findings_create(const Request *request, Findings *findings, shoal_error *error);
void findings_free(Findings *findings);

#endif
