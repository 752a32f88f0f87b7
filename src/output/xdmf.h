/* run.xdmf: the snapshots as a time series, for ParaView and VisIt. */
#ifndef SHOAL_OUTPUT_XDMF_H
#define SHOAL_OUTPUT_XDMF_H

#include "case/case.h"
#include "output/ledger.h"

/* For one rank. */
shoal_status xdmf_write(const Case *problem, const Ledger *ledger, shoal_error *error);

#endif
