// The paper's definitions, written out with no code from src/model, and a handle on that code.
#ifndef SHOAL_TESTS_MODEL_ORACLE_HPP
#define SHOAL_TESTS_MODEL_ORACLE_HPP

#include <memory>
#include <random>
#include <string>
#include <vector>

extern "C" {
#include "model/complex_speeds.h"
#include "model/matrix.h"
#include "model/models.h"
#include "model/spectrum.h"
}

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;
using Speeds = std::vector<shoal_speed>;

inline constexpr double PI = 3.14159265358979323846;
inline constexpr double GRAVITY = 1.7;

// The models that take any order and no speeds.
inline const std::vector<std::string> &moment_models() {
  static const std::vector<std::string> names = {"hswme", "g-hswme", "beta-hswme", "lobatto-hswme",
                                                 "swme",  "swlme",   "v-hswme"};
  return names;
}

struct Model {
  // Throws std::invalid_argument with the message of closure_create.
  Model(const std::string &name, int order);
  Model(const Vector &normal, const Vector &transverse);

  Matrix matrix(const Vector &state, double angle = 0) const;
  Speeds speeds(const Vector &state, double angle = 0) const;

  std::shared_ptr<Closure> closure;
};

// A fixed seed makes each test repeatable.
class Random {
 public:
  double uniform(double low, double high);
  Vector state(int order, double moment_size = 1);
  // Distinct, in no order, and not symmetric about 0.
  Vector speeds(int count);
  // Each model at this order, with `custom` for random speeds.
  std::vector<Model> models(int order);

 private:
  std::mt19937 engine_{2024};
};

// (h, u, v, alpha1, beta1, ...) from its first values, with the rest 0.
Vector padded(Vector first, int order);

// P_n(x), P_n'(x), and their roots by bisection, rising.
double legendre(int n, double x);
double legendre_slope(int n, double x);
Vector legendre_roots(int n);
Vector legendre_slope_roots(int n);

// A_ijk, B_ijk and C_ij by quadrature.
double integral_a(int i, int j, int k);
double integral_b(int i, int j, int k);
double integral_c(int i, int j);

// cos(angle) A + sin(angle) B of the full system, by differentiating its fluxes.
Matrix full_system_matrix(const Vector &state, double angle, bool with_tensors = true);

// u +- sqrt(g h + alpha1^2) and u + xi alpha1, rising.
Vector framework_speeds(const Vector &state, const Vector &normal, const Vector &transverse);

Matrix product(const Matrix &a, const Matrix &b);
double distance(const Matrix &a, const Matrix &b);
// Infinite unless the speeds are simple and as many as expected.
double distance(const Speeds &speeds, const Vector &expected);

// The largest entry of cos A + sin B - T^-1 A(T U) T.
double rotational_defect(const Model &model, const Vector &state, double angle);
// The largest entry of A(G U) G - G (A(U) + du I), where G adds (du, dv) to the mean velocity.
double galilean_defect(const Model &model, const Vector &state, double du, double dv);

bool all_real(const Speeds &speeds);
bool is_hyperbolic(const Speeds &speeds);

#endif
