#include "oracle.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <stdexcept>

namespace {

std::shared_ptr<Closure> create(const std::string &name, int order, const double *normal,
                                const double *transverse) {
  Closure *closure = nullptr;
  shoal_error error;
  CustomSpeeds speeds = {normal, transverse, nullptr};
  const shoal_status status = closure_create(name.c_str(), order, &speeds, &closure, &error);
  if (status == SHOAL_BAD_INPUT) throw std::invalid_argument(error.message);
  if (status != SHOAL_OK) throw std::runtime_error(error.message);
  return {closure, closure_destroy};
}

Matrix identity(size_t size) {
  Matrix result(size, Vector(size));
  for (size_t i = 0; i < size; i++) result[i][i] = 1;
  return result;
}

Matrix rotation(size_t size, double angle) {
  Matrix t = identity(size);
  for (size_t k = 1; k < size; k += 2) {
    t[k][k] = t[k + 1][k + 1] = std::cos(angle);
    t[k][k + 1] = std::sin(angle);
    t[k + 1][k] = -std::sin(angle);
  }
  return t;
}

double bisect(double (*f)(int, double), int n, double low, double high) {
  const bool negative_at_low = f(n, low) < 0;
  for (int step = 0; step < 56; step++) {
    const double middle = (low + high) / 2;
    ((f(n, middle) < 0) == negative_at_low ? low : high) = middle;
  }
  return low;
}

// Over zeta in [0, 1], of a polynomial in x = 1 - 2 zeta of degree below 48.
template <class Function>
double integrate(Function f) {
  constexpr int POINTS = 24;
  static const Vector nodes = legendre_roots(POINTS);
  double sum = 0;
  for (const double x : nodes) sum += f(x) / ((1 - x * x) * std::pow(legendre_slope(POINTS, x), 2));
  return sum;
}

using Complex = std::complex<double>;

// Component c of a_i, and its component along the direction.
struct Velocities {
  Complex of(int i, int c) const { return conserved[1 + 2 * i + c] / conserved[0]; }
  Complex along(int i) const { return normal[0] * of(i, 0) + normal[1] * of(i, 1); }

  std::vector<Complex> conserved;
  double normal[2];
};

// cos F + sin G. `a[i][j][k]` is A_ijk.
std::vector<Complex> flux(const Velocities &v, const std::vector<Matrix> &a) {
  const int order = static_cast<int>(a.size()) - 1;
  const Complex h = v.conserved[0];
  std::vector<Complex> f(v.conserved.size());
  f[0] = h * v.along(0);
  for (int c = 0; c < 2; c++) {
    f[1 + c] = GRAVITY / 2 * h * h * v.normal[c];
    for (int j = 0; j <= order; j++) f[1 + c] += h * v.along(j) * v.of(j, c) / (2.0 * j + 1);
    for (int i = 1; i <= order; i++) {
      Complex sum = v.along(0) * v.of(i, c) + v.along(i) * v.of(0, c);
      for (int j = 1; j <= order; j++) {
        for (int k = 1; k <= order; k++) sum += a[i][j][k] * v.along(j) * v.of(k, c);
      }
      f[1 + 2 * i + c] = h * sum;
    }
  }
  return f;
}

}  // namespace

Model::Model(const std::string &name, int order) : closure(create(name, order, nullptr, nullptr)) {}

Model::Model(const Vector &normal, const Vector &transverse)
    : closure(create("custom", static_cast<int>(normal.size()), normal.data(), transverse.data())) {
}

Matrix Model::matrix(const Vector &state, double angle) const {
  const size_t n = state.size();
  Vector flat(n * n);
  closure_matrix(closure.get(), GRAVITY, state.data(), angle, flat.data());
  Matrix rows;
  for (size_t i = 0; i < n; i++) rows.emplace_back(flat.data() + i * n, flat.data() + (i + 1) * n);
  return rows;
}

Speeds Model::speeds(const Vector &state, double angle) const {
  Speeds result(state.size());
  int count = 0;
  shoal_error error;
  if (spectrum_speeds(closure.get(), GRAVITY, state.data(), angle, result.data(), &count, &error))
    throw std::runtime_error(error.message);
  result.resize(count);
  return result;
}

double Random::uniform(double low, double high) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine_()), -32);
}

Vector Random::state(int order, double moment_size) {
  Vector result = {uniform(0.2, 2), uniform(-1, 1), uniform(-1, 1)};
  for (int k = 0; k < 2 * order; k++) result.push_back(moment_size * uniform(-1, 1));
  return result;
}

Vector Random::speeds(int count) {
  Vector result(count);
  for (int k = 0; k < count; k++) result[k] = std::cos(PI * (k + uniform(0.2, 0.8)) / count);
  std::shuffle(result.begin(), result.end(), engine_);
  return result;
}

std::vector<Model> Random::models(int order) {
  std::vector<Model> result;
  for (const std::string &name : moment_models()) result.emplace_back(name, order);
  if (order == 0) {
    result.emplace_back("swe", 0);
  } else {
    const Vector normal = speeds(order);
    result.emplace_back(normal, speeds(order + 1));
  }
  return result;
}

Vector padded(Vector first, int order) {
  first.resize(2 * order + 3);
  return first;
}

double legendre(int n, double x) {
  double p = 1, before = 0;
  for (int k = 1; k <= n; k++) {
    const double older = before;
    before = p;
    p = ((2 * k - 1) * x * before - (k - 1) * older) / k;
  }
  return p;
}

double legendre_slope(int n, double x) {
  return n * (legendre(n - 1, x) - x * legendre(n, x)) / (1 - x * x);
}

// Bruns' inequality brackets each root.
Vector legendre_roots(int n) {
  Vector roots;
  for (int k = n; k >= 1; k--)
    roots.push_back(
        bisect(legendre, n, std::cos(PI * k / (n + 0.5)), std::cos(PI * (k - 0.5) / (n + 0.5))));
  return roots;
}

Vector legendre_slope_roots(int n) {
  const Vector brackets = legendre_roots(n);
  Vector roots;
  for (int k = 1; k < n; k++)
    roots.push_back(bisect(legendre_slope, n, brackets[k - 1], brackets[k]));
  return roots;
}

double integral_a(int i, int j, int k) {
  return (2 * i + 1) *
         integrate([=](double x) { return legendre(i, x) * legendre(j, x) * legendre(k, x); });
}

double integral_b(int i, int j, int k) {
  return (2 * i + 1) * integrate([=](double x) {
           const double antiderivative = (legendre(j - 1, x) - legendre(j + 1, x)) / (4 * j + 2);
           return -2 * legendre_slope(i, x) * antiderivative * legendre(k, x);
         });
}

double integral_c(int i, int j) {
  return integrate([=](double x) { return 4 * legendre_slope(i, x) * legendre_slope(j, x); });
}

Matrix full_system_matrix(const Vector &state, double angle, bool with_tensors) {
  const int size = static_cast<int>(state.size()), order = (size - 3) / 2;
  Velocities v = {{state[0]}, {std::cos(angle), std::sin(angle)}};
  for (int k = 1; k < size; k++) v.conserved.emplace_back(state[0] * state[k]);
  Matrix result(size, Vector(size));

  // The terms a_0 D_i and B_ijk D_j a_k, where D_j is the divergence of h a_j.
  std::vector<Matrix> a(order + 1, Matrix(order + 1, Vector(order + 1)));
  for (int i = 1; i <= order; i++) {
    for (int j = 1; j <= order; j++) {
      for (int k = 0; k <= order; k++) {
        double weight = k == 0 && i == j ? -1 : 0;
        if (k > 0 && with_tensors) {
          a[i][j][k] = integral_a(i, j, k);
          weight = integral_b(i, j, k);
        }
        for (int c = 0; c < 2; c++) {
          for (int d = 0; d < 2; d++)
            result[1 + 2 * i + c][1 + 2 * j + d] += weight * v.of(k, c).real() * v.normal[d];
        }
      }
    }
  }

  // An imaginary step differentiates without cancellation.
  constexpr double STEP = 1e-30;
  for (int column = 0; column < size; column++) {
    Velocities moved = v;
    moved.conserved[column] += Complex(0, STEP);
    const std::vector<Complex> f = flux(moved, a);
    for (int row = 0; row < size; row++) result[row][column] += f[row].imag() / STEP;
  }
  return result;
}

Vector framework_speeds(const Vector &state, const Vector &normal, const Vector &transverse) {
  const double u = state[1], shear = state[3], wave = std::sqrt(GRAVITY * state[0] + shear * shear);
  Vector result = {u - wave, u + wave};
  for (const double xi : normal) result.push_back(u + xi * shear);
  for (const double xi : transverse) result.push_back(u + xi * shear);
  std::sort(result.begin(), result.end());
  return result;
}

Matrix product(const Matrix &a, const Matrix &b) {
  Matrix result(a.size(), Vector(b[0].size()));
  for (size_t i = 0; i < a.size(); i++) {
    for (size_t k = 0; k < b.size(); k++) {
      for (size_t j = 0; j < b[0].size(); j++) result[i][j] += a[i][k] * b[k][j];
    }
  }
  return result;
}

double distance(const Matrix &a, const Matrix &b) {
  double largest = 0;
  for (size_t i = 0; i < a.size(); i++) {
    for (size_t j = 0; j < a[i].size(); j++) {
      const double difference = std::abs(a[i][j] - b[i][j]);
      largest = std::isnan(difference) ? HUGE_VAL : std::max(largest, difference);
    }
  }
  return largest;
}

double distance(const Speeds &speeds, const Vector &expected) {
  if (speeds.size() != expected.size() || !is_hyperbolic(speeds)) return HUGE_VAL;
  Vector found;
  for (const shoal_speed &speed : speeds) found.push_back(speed.real);
  return distance(Matrix{found}, Matrix{expected});
}

double rotational_defect(const Model &model, const Vector &state, double angle) {
  const Matrix t = rotation(state.size(), angle), inverse = rotation(state.size(), -angle);
  const Vector turned = product({state}, inverse)[0];
  return distance(model.matrix(state, angle), product(inverse, product(model.matrix(turned), t)));
}

double galilean_defect(const Model &model, const Vector &state, double du, double dv) {
  Matrix g = identity(state.size()), shifted = model.matrix(state);
  Vector moving = state;
  moving[1] += g[1][0] = du;
  moving[2] += g[2][0] = dv;
  for (size_t k = 0; k < state.size(); k++) shifted[k][k] += du;
  return distance(product(model.matrix(moving), g), product(g, shifted));
}

bool all_real(const Speeds &speeds) {
  return std::all_of(speeds.begin(), speeds.end(), [](auto &s) { return s.imaginary == 0; });
}

bool is_hyperbolic(const Speeds &speeds) {
  return all_real(speeds) && std::all_of(speeds.begin(), speeds.end(),
                                         [](auto &s) { return s.algebraic == s.geometric; });
}
