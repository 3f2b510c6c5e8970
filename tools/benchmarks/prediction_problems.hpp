// Partial differential equations on a small grid, for predictions.cpp. Their data have a jump or a
// steep front, so that they hold all modes, and a size of about 1.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace predictions {

inline constexpr int points = 48;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using Field = std::function<Vector(const Vector&)>;

/// u′ = implicit(u) + explicit_part(u), scaled so that the step size is 1.
struct Equation {
  std::string name;
  Vector start;
  Field implicit;
  /// Empty unless the problem is split.
  Field explicit_part{};
};

/// A difference operator, from its weights at each offset. Unless it is periodic, u is 0 outside.
inline Matrix stencil(const std::map<int, double>& weights, bool is_periodic) {
  Matrix matrix = Matrix::Zero(points, points);
  for (int i = 0; i < points; ++i) {
    for (const auto& [offset, weight] : weights) {
      const int j = is_periodic ? (i + offset + points) % points : i + offset;
      if (j >= 0 && j < points) matrix(i, j) = weight;
    }
  }
  return matrix;
}

inline Field linear(const Matrix& matrix) {
  return [matrix](const Vector& u) -> Vector { return matrix * u; };
}

inline std::vector<Equation> equations() {
  Vector square = Vector::Zero(points);
  square.segment(points / 6, points / 3).setOnes();
  const Matrix centred = stencil({{-2, 1. / 12}, {-1, -2. / 3}, {1, 2. / 3}, {2, -1. / 12}}, true);
  const Matrix upwind = stencil({{-2, 0.5}, {-1, -2}, {0, 1.5}}, false);
  const Matrix laplacian = stencil({{-1, 1}, {0, -2}, {1, 1}}, false);
  const Matrix third = stencil({{-2, -0.5}, {-1, 1}, {1, -1}, {2, 0.5}}, true);
  const Field fisher = [=](const Vector& u) -> Vector {
    return 2 * (laplacian * u) + 0.2 * (u - u.cwiseAbs2());
  };
  // The first half of the unknowns is half the angle, and the second its speed.
  const Field sine_gordon = [](const Vector& u) {
    constexpr int half = points / 2;
    Vector f(points);
    for (int i = 0; i < half; ++i) {
      f[i] = u[half + i];
      f[half + i] =
          u[(i + 1) % half] - 2 * u[i] + u[(i + half - 1) % half] - 0.25 * std::sin(2 * u[i]);
    }
    return f;
  };
  const Field kdv = [=](const Vector& u) -> Vector {
    return -1.5 * (third * u) - 0.25 * (centred * u.cwiseAbs2());
  };
  return {{"Centred advection, CFL 2", square, linear(-2 * centred)},
          {"Centred advection, CFL 6", square, linear(-6 * centred)},
          {"Upwind advection with inflow, CFL 2", square, linear(-2 * upwind)},
          {"Heat", square, linear(5 * laplacian)},
          {"Heat, very stiff", square, linear(1000 * laplacian)},
          {"Fisher", square, fisher},
          {"Sine-Gordon", square, sine_gordon},
          {"Korteweg-de Vries", square, kdv},
          {"IMEX advection and diffusion", square, linear(2 * laplacian), linear(-0.4 * centred)}};
}

}  // namespace predictions
