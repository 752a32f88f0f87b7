/* The state just outside a side with a given discharge, level or sea.
 *
 * Where the flow is subcritical one wave leaves the domain, and brings u - 2 sqrt(g h) to the side;
 * u is the mean velocity into the domain. The given value supplies the other condition. */
#ifndef SHOAL_SOLVER_CHARACTERISTICS_H
#define SHOAL_SOLVER_CHARACTERISTICS_H

#include <stdbool.h>

typedef struct {
  double depth, velocity;
} Flow;

/* `depth` is that of a supercritical inflow, or 0 where none is given: the inflow is then at most
 * critical. It is ignored when the water inside is deep enough to drown the jump. */
Flow flow_at_discharge(double gravity, Flow inside, double discharge, double depth);

/* A supercritical outflow ignores the level until it is high enough to push a jump upstream, and a
 * level below the critical depth acts as a free overfall. */
Flow flow_at_level(double gravity, Flow inside, double depth);

/* The sea has the still depth `depth`, and a simple wave of `height` runs in over it. That fixes
 * u + 2 sqrt(g h), and whatever reaches the side from within leaves. */
Flow flow_at_sea(double gravity, Flow inside, double depth, double height);

/* Over a brink, or down ground that goes on falling. It never enters. */
Flow flow_leaving(double gravity, Flow inside, bool ground_falls);

#endif
