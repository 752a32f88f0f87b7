/* run.xdmf: the snapshots as a time series, for ParaView and VisIt. */
#ifndef SHOAL_OUTPUT_XDMF_H
#define SHOAL_OUTPUT_XDMF_H

#include "case/case.h"
#include "output/ledger.h"

/* For one rank. */
shoal_status xdmf_write(const Case *problem, const Ledger *ledger, shoal_error *error);

/* The cells' edges, to which run.xdmf refers. */
shoal_status xdmf_write_mesh(const Case *problem, shoal_error *error);

#endif
