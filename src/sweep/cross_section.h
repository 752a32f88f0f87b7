/* Sharing the whole flow of a side, or of a segment, among its cells by their conveyance. The ranks
 * along such a side all know its bed and its depths, so each comes to the same shares. */
#ifndef SHOAL_SWEEP_CROSS_SECTION_H
#define SHOAL_SWEEP_CROSS_SECTION_H

#include "sweep/edges.h"

/* Collective, once the coefficients are set. Destroy them even if this fails. */
shoal_status cross_sections_create(Edges *edges, shoal_error *error);
void cross_sections_destroy(Edges *edges);

/* Collective. Take the depths from the state. */
void cross_sections_measure(const Edges *edges);

/* A cell's part of the present flow, per unit width. */
double cross_section_discharge(const Edges *edges, SideName side, int along);

#endif
