/* The state just outside a side with a given discharge or level.
 *
 * Where the flow is subcritical one wave leaves the domain, and brings u - 2 sqrt(g h) to the side;
 * u is the mean velocity into the domain. The given value supplies the other condition. */
#ifndef SHOAL_SOLVER_CHARACTERISTICS_H
#define SHOAL_SOLVER_CHARACTERISTICS_H

typedef struct {
  double depth, velocity;
} Flow;

/* `depth` is that of a supercritical inflow, or 0 where none is given: the inflow is then at most
 * critical. It is ignored when the water inside is deep enough to drown the jump. */
Flow flow_at_discharge(double gravity, Flow inside, double discharge, double depth);

/* A supercritical outflow ignores the level until it is high enough to push a jump upstream, and a
 * level below the critical depth acts as a free overfall. */
Flow flow_at_level(double gravity, Flow inside, double depth);

#endif
