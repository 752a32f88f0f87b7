/* The vertical basis phi_j(zeta) = P_j(1 - 2 zeta) on [0, 1], and quadrature for it. */
#ifndef SHOAL_MODEL_LEGENDRE_H
#define SHOAL_MODEL_LEGENDRE_H

/* phi[0..order] at zeta. */
void legendre_basis(int order, double zeta, double *phi);

/* Rules of `count` rising nodes on [0, 1], whose weights sum to 1. Lobatto's includes both ends. */
void gauss_rule(int count, double *nodes, double *weights);
void lobatto_rule(int count, double *nodes, double *weights);

#endif
