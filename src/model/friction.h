/* The stiffness of slip friction,
 *   S_i = -(2i + 1) [ (nu / lambda) sum_j a_j + (nu / h) sum_j C_ij a_j ]. */
#ifndef SHOAL_MODEL_FRICTION_H
#define SHOAL_MODEL_FRICTION_H

/* No profile decays faster than at the rate slip / h + viscous / h^2. */
typedef struct {
  double slip, viscous;
} DecayBound;

DecayBound friction_decay_bound(int order, double viscosity, double slip_length);

#endif
