// What docs/v-hswme.md claims. Its invariances are tested with those of the other models.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "oracle.hpp"

namespace {

Vector with_linear_profile(Vector state) {
  std::fill(state.begin() + 5, state.end(), 0);
  return state;
}

double normal_energy(const Vector &state) {
  double sum = 0;
  for (size_t k = 3; k < state.size(); k += 2) sum += state[k] * state[k] / static_cast<double>(k);
  return sum;
}

// K is what the tensors add to the moments' blocks at a linear profile.
TEST(VHswme, IsSwlmeWithTheBlocksOfHswmeOnTheVorticity) {
  Random random;
  for (int order = 1; order <= 6; order++) {
    const Vector state = random.state(order), linear = with_linear_profile(state);
    const double angle = random.uniform(0, 2 * PI);
    const Matrix with = full_system_matrix(linear, angle),
                 without = full_system_matrix(linear, angle, false);
    Matrix expected = full_system_matrix(state, angle, false);
    for (size_t i = 3; i < state.size(); i++) {
      for (size_t j = 3; j < state.size(); j++) {
        expected[i][j] += with[i][j] - without[i][j];
        expected[i][0] -= 2 * state[j] * (with[i][j] - without[i][j]);
      }
    }
    EXPECT_LT(distance(Model("v-hswme", order).matrix(state, angle), expected), 1e-12) << order;
  }
}

TEST(VHswme, IsSwmeAtALinearProfileAndHasItsMomentumFluxAtAny) {
  Random random;
  for (int order = 1; order <= 16; order++) {
    const Model own("v-hswme", order), full("swme", order);
    const Vector state = random.state(order), linear = with_linear_profile(state);
    EXPECT_LT(distance(own.matrix(linear, 0.7), full.matrix(linear, 0.7)), 1e-14);
    Matrix rows = own.matrix(state, 0.7), expected = full.matrix(state, 0.7);
    rows.resize(3);
    expected.resize(3);
    EXPECT_LT(distance(rows, expected), 1e-14);
  }
}

TEST(VHswme, HasTheGravityWavesOfSwlmeAndTheNormalSpeedsOfHswme) {
  Random random;
  for (const int order : {1, 2, 3, 4, 5, 8, 16, 50}) {
    const Vector state = random.state(order);
    const Speeds speeds = Model("v-hswme", order).speeds(state);
    EXPECT_TRUE(is_hyperbolic(speeds));
    const double celerity = std::sqrt(GRAVITY * state[0] + 3 * normal_energy(state));
    Vector expected = {-celerity, celerity};
    for (const double xi : legendre_slope_roots(order + 1)) expected.push_back(xi * state[3]);
    for (const double relative : expected) {
      double nearest = INFINITY;
      for (const shoal_speed &speed : speeds)
        nearest = std::min(nearest, std::abs(speed.real - state[1] - relative));
      EXPECT_LT(nearest, 1e-12) << order;
    }
  }
}

// The transverse block at rest, scaled by the square roots of the weights 1 / (2i + 1).
Matrix transverse_block(const Model &model, const Vector &state) {
  const Matrix whole = model.matrix(state);
  const size_t size = state.size() / 2;
  Matrix block(size, Vector(size));
  for (size_t i = 0; i < size; i++)
    for (size_t j = 0; j < size; j++)
      block[i][j] = whole[2 + 2 * i][2 + 2 * j] *
                    std::sqrt(static_cast<double>(2 * j + 1) / static_cast<double>(2 * i + 1));
  return block;
}

TEST(VHswme, HasATransverseBlockThatIsSymmetricInTheEnergy) {
  Random random;
  for (int order = 1; order <= 16; order++) {
    const Matrix block = transverse_block(Model("v-hswme", order), random.state(order));
    for (size_t i = 0; i < block.size(); i++)
      for (size_t j = 0; j < i; j++) EXPECT_NEAR(block[i][j], block[j][i], 1e-14);
  }
}

// The block is linear in alpha, so x^T block x is maximised in turns over x and over alpha.
double fastest_transverse_speed(int order) {
  const Model model("v-hswme", order);
  std::vector<Matrix> parts;  // for each alpha_i alone, with 3 alpha_i^2 / (2i + 1) = 1
  for (int i = 1; i <= order; i++) {
    Vector state = padded({1}, order);
    state[1 + 2 * i] = std::sqrt((2 * i + 1) / 3.0);
    parts.push_back(transverse_block(model, state));
  }
  Vector x(order + 1, 1 / std::sqrt(order + 1));
  double speed = 0;
  for (int turn = 0; turn < 200; turn++) {
    Vector next(order + 1);
    speed = 0;
    for (const Matrix &part : parts) {
      Vector image(order + 1);
      for (int i = 0; i <= order; i++)
        image[i] = std::inner_product(x.begin(), x.end(), part[i].begin(), 0.0);
      const double alpha = std::inner_product(x.begin(), x.end(), image.begin(), 0.0);
      speed = std::hypot(speed, alpha);
      for (int i = 0; i <= order; i++) next[i] += alpha * image[i];
    }
    for (int i = 0; i <= order; i++) next[i] += x[i];
    const double size = std::sqrt(std::inner_product(next.begin(), next.end(), next.begin(), 0.0));
    for (int i = 0; i <= order; i++) x[i] = next[i] / size;
  }
  return speed;
}

TEST(VHswme, HasNoTransverseSpeedBeyondTheBoundOfTheScheme) {
  for (const int order : {1, 2, 3, 4, 8})
    EXPECT_LT(fastest_transverse_speed(order), std::sqrt(1.05));
  const double most = fastest_transverse_speed(24);
  EXPECT_LT(most, std::sqrt(1.05));
  EXPECT_GT(most, 1.02);
}

TEST(VHswme, IsOnlyWeaklyHyperbolicWhereALinearShearIsTransverse) {
  for (const int order : {1, 2, 5}) {
    const Speeds speeds = Model("v-hswme", order).speeds(padded({1, 0.3, 0, 0, 0.5}, order));
    EXPECT_TRUE(all_real(speeds));
    EXPECT_FALSE(is_hyperbolic(speeds));
  }
}

}  // namespace
