// The Legendre basis and the constants that are integrals of it.
#include <gtest/gtest.h>

#include <cmath>

#include "oracle.hpp"

extern "C" {
#include "model/friction.h"
#include "model/legendre.h"
}

namespace {

TEST(Legendre, BasisIsOneAtTheBedAndMatchesItsClosedForms) {
  Vector phi(101);
  legendre_basis(100, 0, phi.data());
  EXPECT_EQ(phi, Vector(101, 1));
  const double z = 0.3;
  legendre_basis(3, z, phi.data());
  EXPECT_NEAR(phi[1], 1 - 2 * z, 1e-15);
  EXPECT_NEAR(phi[2], 1 - 6 * z + 6 * z * z, 1e-15);
  EXPECT_NEAR(phi[3], 1 - 12 * z + 30 * z * z - 20 * z * z * z, 1e-15);
}

void expect_exact_to_degree(void (*rule)(int, double *, double *), int count, int degree) {
  Vector nodes(count), weights(count);
  rule(count, nodes.data(), weights.data());
  for (int k = 1; k < count; k++) EXPECT_LT(nodes[k - 1], nodes[k]);
  for (int power = 0; power <= degree; power++) {
    double sum = 0;
    for (int k = 0; k < count; k++) sum += weights[k] * std::pow(nodes[k], power);
    EXPECT_NEAR(sum, 1.0 / (power + 1), 1e-14) << count << " nodes, power " << power;
  }
}

TEST(Legendre, GaussRuleIsExactToItsDegree) {
  for (const int count : {1, 2, 3, 4, 7, 32, 101, 400})
    expect_exact_to_degree(gauss_rule, count, 2 * count - 1);
}

TEST(Legendre, LobattoRuleHasBothEndsAndIsExactToItsDegree) {
  for (const int count : {2, 3, 4, 7, 32, 101, 400}) {
    expect_exact_to_degree(lobatto_rule, count, 2 * count - 3);
    Vector nodes(count), weights(count);
    lobatto_rule(count, nodes.data(), weights.data());
    EXPECT_EQ(nodes.front(), 0);
    EXPECT_EQ(nodes.back(), 1);
  }
}

// Zero where the closure stores nothing.
std::vector<std::vector<std::vector<TensorEntry>>> dense_tensors(int order) {
  const Model model("swme", order);
  const TensorEntry *entry = model.closure->tensor;
  std::vector dense(order + 1, std::vector(order + 1, std::vector<TensorEntry>(order + 1)));
  for (int i = 1; i <= order; i++) {
    for (int j = 1; j <= order; j++) {
      for (int k = tensor_first(i, j); k <= tensor_last(i, j, order); k += 2)
        dense[i][j][k] = *entry++;
    }
  }
  return dense;
}

TEST(Tensors, AreTheLegendreIntegrals) {
  const int order = 9;
  const auto tensors = dense_tensors(order);
  for (int i = 1; i <= order; i++) {
    for (int j = 1; j <= order; j++) {
      for (int k = 1; k <= order; k++) {
        EXPECT_NEAR(tensors[i][j][k].a, integral_a(i, j, k), 1e-12) << i << j << k;
        EXPECT_NEAR(tensors[i][j][k].b, integral_b(i, j, k), 1e-12) << i << j << k;
      }
    }
  }
}

TEST(Tensors, ObeyIntegrationByPartsAtOrder100) {
  const int order = 100;
  const auto t = dense_tensors(order);
  for (int i = 1; i <= order; i++) {
    for (int j = 1; j <= order; j++) {
      double sum = i == j ? 1.0 / (2 * i + 1) : 0;  // A_0ij
      for (int k = 1; k <= order; k++) {
        sum += t[k][i][j].a;
        const double parts =
            (t[i][j][k].a + t[i][j][k].b) / (2 * i + 1) + t[k][j][i].b / (2 * k + 1);
        ASSERT_LT(std::abs(parts), 1e-14) << i << " " << j << " " << k;
      }
      // The expansion of phi_i phi_j, at the bed.
      if (i + j <= order) {
        ASSERT_NEAR(sum, 1, 1e-13) << i << " " << j;
      }
    }
  }
}

// The largest eigenvalue of the friction operator, by power iteration on the dense matrix.
double fastest_decay(int order, double viscosity, double slip_length, double depth) {
  Matrix rates(order + 1, Vector(order + 1)), profile(order + 1, Vector{1});
  for (int i = 0; i <= order; i++) {
    for (int j = 0; j <= order; j++)
      rates[i][j] = (2 * i + 1) * viscosity / depth *
                    (1 / slip_length + (i && j ? integral_c(i, j) / depth : 0));
  }
  double rate = 0;
  for (int iteration = 0; iteration < 300; iteration++) {
    profile = product(rates, profile);
    rate = profile[order][0];
    for (Vector &moment : profile) moment[0] /= rate;
  }
  return rate;
}

TEST(Friction, DecayBoundHoldsAndIsTight) {
  for (const int order : {0, 1, 2, 3, 6, 15}) {
    for (const double depth : {1e-6, 1e-2, 0.1, 1.0, 10.0, 1e6}) {
      const DecayBound bound = friction_decay_bound(order, 0.3, 0.1);
      const double ratio = (bound.slip / depth + bound.viscous / depth / depth) /
                           fastest_decay(order, 0.3, 0.1, depth);
      EXPECT_GT(ratio, 1 - 1e-12) << order << " " << depth;
      EXPECT_LT(ratio, depth < 1e-3 || depth > 1e3 ? 1.001 : 1.25) << order << " " << depth;
    }
  }
}

TEST(Friction, NoViscosityNeedsNoSlipLength) {
  const DecayBound bound = friction_decay_bound(3, 0, 0);
  EXPECT_EQ(bound.slip, 0);
  EXPECT_EQ(bound.viscous, 0);
}

}  // namespace
