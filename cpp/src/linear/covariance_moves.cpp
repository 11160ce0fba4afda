#include "tvpkit/linear/covariance_moves.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/linear/bridges.hpp"

namespace tvpkit {
namespace {

// Each component is also moved along this many others' directions. The order is random, so every
// pair has its turn.
constexpr Index kShears = 2;
// About this many components are moved at most, so that a large covariance costs little more.
constexpr double kMostComponents = 6;

}  // namespace

DriftComponents::DriftComponents(Generator& rng, const Matrix& covariance) {
  const Index p = covariance.rows();
  std::vector<Index> order(p);
  std::iota(order.begin(), order.end(), 0);
  for (Index i = p - 1; i > 0; --i) std::swap(order[i], order[rng.below(i + 1)]);
  Matrix lower(p, p);
  for (Index j = 0; j < p; ++j) {
    for (Index i = 0; i < p; ++i) lower(i, j) = covariance(order[i], order[j]);
  }
  lower = cholesky(lower, "the drift covariance");
  variances = lower.diagonal().cwiseAbs2();
  for (Index j = 0; j < p; ++j) lower.col(j) /= std::sqrt(variances[j]);
  const Matrix inverse = solve_lower(lower, Matrix::Identity(p, p));
  directions.resize(p, p);
  weights.resize(p, p);
  for (Index i = 0; i < p; ++i) {
    directions.row(order[i]) = lower.row(i);
    weights.col(order[i]) = inverse.col(i);
  }
}

// Given the knots, the covariance is inverse Wishart. With its scale written for the components as
// M, variance j is then inverse gamma with rate M_jj / 2, and a step c that adds direction i > j to
// direction j is N(M_ij / M_jj, variance_i / M_jj).
void move_drift_covariance(Generator& rng, double degrees, const Matrix& scale, Index spacing,
                           PathLikelihood& likelihood, Matrix& path, Matrix& covariance) {
  const Index p = covariance.rows();
  const Index periods = path.cols();
  DriftComponents parts(rng, covariance);
  Matrix signals = product(parts.weights, path.topRows(p)).transpose();  // T x p
  const Knots knots(rng, spacing);
  Bridges bridges;
  Matrix surprises;
  for (Index j = 0; j < p; ++j) {
    bridges.split(&signals(0, j), periods, knots, 1);
    signals.col(j) = bridges.deviations();
    const std::vector<double>& own = bridges.surprises();
    surprises.resize(p, static_cast<Index>(own.size()));
    surprises.row(j) = VectorView(own.data(), surprises.cols());
  }
  Matrix m = sandwich(parts.weights, scale) + outer_square(surprises);
  degrees += static_cast<double>(surprises.cols());

  Array signal;
  Vector shift(p);
  for (Index j = 0; j < p; ++j) {
    if (rng.uniform() * static_cast<double>(p) > kMostComponents) continue;
    signal = signals.col(j);
    shift.setZero();
    for (Index i = j + 1; i < std::min(p, j + 1 + kShears); ++i) {
      const double mean = m(i, j) / m(j, j);
      const double variance = parts.variances[i] / m(j, j);
      likelihood.aim(parts.directions.col(i), signal);
      const double step = slice_step(rng, 0, 4 * std::sqrt(variance), 1, [&](double c) {
        return likelihood.at(c) - 0.5 * (c - mean) * (c - mean) / variance;
      });
      likelihood.follow(step);
      shift += step * parts.directions.col(i);
      m.row(i) -= step * m.row(j);
      m.col(i) -= step * m.col(j);
    }
    parts.directions.col(j) += shift;
    likelihood.aim(parts.directions.col(j), signal);
    const InverseGamma law{0.5 * (degrees - static_cast<double>(p - 1)) + static_cast<double>(j),
                           0.5 * m(j, j)};
    const double step = draw_sd_ratio(rng, law, parts.variances[j],
                                      [&](double s) { return likelihood.at(s - 1); }) -
                        1;
    likelihood.follow(step);
    shift += step * parts.directions.col(j);
    for (Index t = 0; t < periods; ++t) add_scaled(&path(0, t), signal[t], shift.data(), p);
  }
  const Matrix moved = outer_square(parts.directions * parts.variances.cwiseSqrt().asDiagonal());
  covariance = moved;  // by copy: a sampler's blocks point into it
}

}  // namespace tvpkit
