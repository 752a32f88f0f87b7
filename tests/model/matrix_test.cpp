// The matrices of the models and their invariances.
#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>

#include "oracle.hpp"

namespace {

Vector without_higher_moments(Vector state) {
  std::fill(state.begin() + 5, state.end(), 0);
  return state;
}

TEST(Matrix, FullModelsAreThoseOfThePapersFluxes) {
  Random random;
  for (int order = 0; order <= 6; order++) {
    for (const double angle : {0.0, PI / 2, random.uniform(0, 2 * PI)}) {
      const Vector state = random.state(order);
      EXPECT_LT(
          distance(Model("swme", order).matrix(state, angle), full_system_matrix(state, angle)),
          1e-12);
      EXPECT_LT(distance(Model("swlme", order).matrix(state, angle),
                         full_system_matrix(state, angle, false)),
                1e-13);
    }
  }
}

TEST(Matrix, HswmeIsThePapersFullSystemWithoutHigherMoments) {
  Random random;
  for (int order = 1; order <= 6; order++) {
    const Vector state = random.state(order);
    const double angle = random.uniform(0, 2 * PI);
    EXPECT_LT(distance(Model("hswme", order).matrix(state, angle),
                       full_system_matrix(without_higher_moments(state), angle)),
              1e-12);
  }
}

TEST(Matrix, HswmeIsSwmeWithoutHigherMoments) {
  Random random;
  for (const int order : {1, 2, 3, 10, 100}) {
    const Vector state = random.state(order);
    EXPECT_LT(distance(Model("hswme", order).matrix(state, 0.4),
                       Model("swme", order).matrix(without_higher_moments(state), 0.4)),
              1e-14);
  }
}

TEST(Matrix, EveryModelIsSweAtOrderZero) {
  Random random;
  const Vector state = random.state(0);
  for (const Model &model : random.models(0))
    EXPECT_LT(distance(model.matrix(state, 1), full_system_matrix(state, 1)), 1e-14);
}

TEST(Matrix, EveryModelIsRotationallyInvariant) {
  Random random;
  for (const int order : {0, 1, 2, 3, 4, 5, 6, 11}) {
    for (const Model &model : random.models(order)) {
      for (int trial = 0; trial < 8; trial++)
        EXPECT_LT(rotational_defect(model, random.state(order), random.uniform(-7, 7)), 1e-13)
            << model.closure->name << " " << order;
    }
  }
}

TEST(Matrix, EveryModelButLobattoIsGalileanInvariant) {
  Random random;
  for (int order = 0; order <= 7; order++) {
    for (const Model &model : random.models(order)) {
      if (model.closure->name == std::string("lobatto-hswme")) continue;
      EXPECT_LT(galilean_defect(model, random.state(order), 0.7, -1.3), 1e-13)
          << model.closure->name << " " << order;
    }
  }
}

TEST(Closure, EveryListedNameIsTested) {
  Random random;
  std::vector<std::string> listed, tested = {"swe"};
  for (int index = 0; closure_name(index); index++) listed.emplace_back(closure_name(index));
  for (const Model &model : random.models(1)) tested.emplace_back(model.closure->name);
  EXPECT_TRUE(std::is_permutation(listed.begin(), listed.end(), tested.begin(), tested.end()));
}

TEST(Closure, SweHasNoMomentsAndNamesIgnoreCase) {
  const Model model("SWE", 5);
  EXPECT_STREQ(model.closure->name, "swe");
  EXPECT_EQ(model.closure->order, 0);
}

TEST(Closure, RefusesUnknownNamesAndOrders) {
  EXPECT_THROW(Model("hswm", 2), std::invalid_argument);
  EXPECT_THROW(Model("hswme", -1), std::invalid_argument);
  EXPECT_THROW(Model("swme", MAX_ORDER + 1), std::invalid_argument);
  EXPECT_THROW(Model("custom", 2), std::invalid_argument);
}

}  // namespace
