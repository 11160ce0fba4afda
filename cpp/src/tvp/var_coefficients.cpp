#include "tvpkit/tvp/var_coefficients.hpp"

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"

namespace tvpkit {
namespace {

// The prior of the coefficients less their level.
DriftPrior around_level(DriftPrior prior, double persistence) {
  const Index n = prior.size();
  require(prior.drifting() == 0 || prior.fixed == 0,
          "a VAR's coefficients must all drift, or none");
  if (prior.drifting() > 0 && persistence == 1) return prior;
  require(prior.drifting() == 0 || std::abs(persistence) < 1, "the persistence must be below 1");
  prior.initial_mean.setZero();
  prior.initial_cov.setZero(n, n);
  prior.stationary = prior.drifting() > 0;
  if (prior.stationary) prior.transition = persistence * Matrix::Identity(n, n);
  return prior;
}

}  // namespace

VarCoefficients::VarCoefficients(const DriftPrior& prior, double persistence, Index periods)
    : drift(around_level(prior, persistence), periods),
      persistence_(persistence),
      prior_mean_(prior.initial_mean) {
  if (!is_constant() && persistence == 1) return;
  const Index n = prior.size();
  level = prior.initial_mean;
  level_prior_.precision.setZero(n, n);
  if (prior.initial_cov.size() > 0) {
    require(prior.initial_cov.rows() == n && prior.initial_cov.cols() == n,
            "the prior covariance has the wrong size");
    level_prior_.precision =
        invert_covariance(prior.initial_cov, "the prior covariance of the coefficients");
  }
  level_prior_.pull = product(level_prior_.precision, level);
}

const Matrix& VarCoefficients::path() {
  if (level.size() == 0) return drift.path;
  path_ = drift.path.colwise() + level;
  return path_;
}

void VarCoefficients::start(Generator& rng) {
  drift.start(rng);
  if (level.size() > 0) level = prior_mean_;
}

void VarCoefficients::draw(Generator& rng, const Equations& data) {
  if (level.size() == 0) {
    drift.draw_path(rng, data);
  } else {
    draw_level(rng, data);
    if (is_constant()) return;
    Matrix y = data.y;
    add_product(y, MatrixView(level.data(), data.x.rows(), y.rows()).transpose(), data.x, -1);
    drift.draw_path(rng, {y, data.x, data.noise_factor});
    recentre_level(rng);
  }
  drift.draw_covariance(rng);
  drift.move_covariance(rng, data);
}

// Given the deviations, the level is a constant regression.
void VarCoefficients::draw_level(Generator& rng, const Equations& data) {
  const Index m = data.x.rows();
  Matrix y = data.y;
  for (Index t = 0; t < y.cols() && !is_constant(); ++t) {
    for (Index i = 0; i < y.rows(); ++i) y(i, t) -= dot(&data.x(0, t), &drift.path(i * m, t), m);
  }
  Information posterior = level_prior_;
  posterior.add({y, data.x, data.noise_factor});
  const Vector drawn = posterior.draw(rng, "the posterior precision of the constant coefficients");
  level = drawn;  // by copy: the sampler's blocks point into it
}

// The level is drawn again given the coefficients themselves (Yu and Meng 2011), as a shift.
void VarCoefficients::recentre_level(Generator& rng) {
  const Index steps = drift.path.cols() - 1;
  const double gap = 1 - persistence_;
  const double first_weight = 1 - persistence_ * persistence_;
  const Matrix precision = drift.is_full()
                               ? invert_covariance(drift.covariance, "the drift covariance")
                               : Matrix(drift.variances.cwiseInverse().asDiagonal());
  const Vector innovations =
      (drift.path.rightCols(steps) - persistence_ * drift.path.leftCols(steps)).rowwise().sum();
  Information shift = level_prior_;
  add_product(shift.pull, level_prior_.precision, level, -1);
  add_product(shift.pull, precision, first_weight * drift.path.col(0) + gap * innovations);
  shift.precision += (first_weight + static_cast<double>(steps) * gap * gap) * precision;
  const Vector drawn = shift.draw(rng, "the posterior precision of the coefficients' level");
  level += drawn;
  drift.path.colwise() -= drawn;
}

}  // namespace tvpkit
