#include "tvpkit/tvp/correlated_volatilities.hpp"

#include "tvpkit/linear/covariance_moves.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {
namespace {

// T x k: e^2 exp(-h)
Eigen::ArrayXXd standardised_squares(const Matrix& shocks, const Matrix& path) {
  Eigen::ArrayXXd values = path.transpose();
#pragma omp simd
  for (Index i = 0; i < values.size(); ++i)
    values(i) = standardise(shocks(i) * shocks(i), values(i));
  return values;
}

class VolatilityLikelihood : public PathLikelihood {
 public:
  VolatilityLikelihood(const Matrix& shocks, const Matrix& path)
      : squares_(standardised_squares(shocks, path)) {}

  void aim(const Vector& direction, const Array& signal) override {
    direction_ = direction;
    signal_ = signal;
  }
  [[nodiscard]] double at(double step) const override {
    double sum = step * direction_.sum() * signal_.sum();
    for (Index i = 0; i < squares_.cols(); ++i) {
      if (direction_[i] == 0) continue;
      const double multiple = step * direction_[i];
      if (step == 0) {
        sum += squares_.col(i).sum();
        continue;
      }
#pragma omp simd reduction(+ : sum)
      for (Index t = 0; t < squares_.rows(); ++t)
        sum += standardise(squares_(t, i), multiple * signal_[t]);
    }
    return -0.5 * sum;
  }
  void follow(double step) override {
    for (Index i = 0; i < squares_.cols(); ++i) {
      if (direction_[i] == 0) continue;
      const double multiple = step * direction_[i];
#pragma omp simd
      for (Index t = 0; t < squares_.rows(); ++t)
        squares_(t, i) = standardise(squares_(t, i), multiple * signal_[t]);
    }
  }

 private:
  Eigen::ArrayXXd squares_;
  Vector direction_;
  Array signal_;
};

}  // namespace

void CorrelatedVolatilitySteps::update(Generator& rng, const DriftPrior& prior,
                                       const Matrix& shocks, Matrix& path, Matrix& covariance) {
  draw_paths(rng, prior, shocks, covariance, path);
  const Index steps = path.cols() - 1;
  const Matrix drawn = draw_inverse_wishart(
      rng, prior.degrees + static_cast<double>(steps),
      prior.scale + outer_square(path.rightCols(steps) - path.leftCols(steps)));
  covariance = drawn;  // by copy: the sampler's blocks point into it
  VolatilityLikelihood likelihood(shocks, path);
  for (const Index shortest : {8, 32}) {
    move_drift_covariance(rng, prior.degrees, prior.scale, shortest + rng.below(3 * shortest),
                          likelihood, path, covariance);
  }
}

// The paths are a rest plus direction * walk', where the walk's steps are those of one component.
// Its first value is the one that leaves the rest independent of it under the prior.
void CorrelatedVolatilitySteps::draw_paths(Generator& rng, const DriftPrior& prior,
                                           const Matrix& shocks, const Matrix& covariance,
                                           Matrix& path) {
  const DriftComponents parts(rng, covariance);
  squared_.observed.setOnes(path.cols());
  for (Index j = 0; j < path.rows(); ++j) {
    const double length = parts.directions.col(j).norm();
    const Vector direction = parts.directions.col(j) / length;
    const Vector pull = direction.cwiseQuotient(prior.initial_cov.diagonal());
    const double initial_variance = 1 / pull.dot(direction);
    Array walk = length * product(parts.weights.middleRows(j, 1), path).transpose();
    walk += initial_variance * pull.dot(path.col(0) - prior.initial_mean) - walk[0];
    add_product_transposed(path, direction, walk.matrix(), -1);
    squared_.squares = standardised_squares(shocks, path);
    squared_.multiples = direction;
    multi_move_.update(rng, squared_,
                       {1, length * length * parts.variances[j], 0, initial_variance}, walk);
    add_product_transposed(path, direction, walk.matrix());
  }
}

}  // namespace tvpkit
