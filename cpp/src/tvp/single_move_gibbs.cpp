#include "tvpkit/tvp/single_move_gibbs.hpp"

#include <cmath>
#include <vector>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {
namespace {

constexpr Index kSweepsPerHeartbeat = 64;

// F with F F' = matrix^-1.
Matrix inverse_factor(const Matrix& matrix, const char* what) {
  const Index k = matrix.rows();
  return solve_lower(cholesky(matrix, what), Matrix::Identity(k, k)).transpose();
}

// a_t | rest = before a_{t-1} + after a_{t+1} + gain (y_t - x_t' b) + spread * normals
template <int K>
struct Conditional {
  Eigen::Matrix<double, K, K> before, after, spread;
  Eigen::Matrix<double, K, 1> gain;
};

template <int K>
std::vector<Conditional<K>> conditionals(const GibbsRegression& model, const Matrix& varying) {
  const Index k = varying.rows();
  const Index periods = varying.cols();
  const Matrix precision = outer_square(inverse_factor(model.drift_cov, "the drift covariance"));
  const Matrix from_before = product(precision, model.transition);
  const Matrix from_after = from_before.transpose();
  const Matrix next_precision = product(from_after, model.transition);
  std::vector<Conditional<K>> result;
  for (Index t = 0; t < periods; ++t) {
    const double has_before = t > 0 ? 1 : 0;
    const double has_after = t + 1 < periods ? 1 : 0;
    const Matrix z = varying.col(t);
    const Matrix omega =
        outer_square(z) / model.obs_var + has_before * precision + has_after * next_precision;
    const Matrix spread = inverse_factor(omega, "a period's conditional precision");
    const Matrix cov = outer_square(spread);
    Conditional<K>& given = result.emplace_back();
    given.before = has_before * product(cov, from_before);
    given.after = has_after * product(cov, from_after);
    given.spread = spread;
    given.gain = Eigen::Map<const Eigen::Matrix<double, K, 1>>(product(cov, z).data(), k);
    given.gain /= model.obs_var;
  }
  return result;
}

template <int K>
class Chain {
  using State = Eigen::Matrix<double, K, 1>;
  using Square = Eigen::Matrix<double, K, K>;
  using Path = Eigen::Matrix<double, K, Eigen::Dynamic>;

 public:
  Chain(const GibbsRegression& model, const Matrix& path)
      : k_(path.rows()),
        periods_(path.cols()),
        obs_sd_(std::sqrt(model.obs_var)),
        y_(model.y),
        fixed_(model.fixed.transpose()),
        transition_(model.transition),
        path_(Path::Zero(k_, periods_ + 2)),
        normals_(k_, periods_),
        errors_(periods_) {
    Matrix varying = model.varying;
    for (Index t = 0; t < periods_; ++t) {
      if (!std::isnan(y_[t])) continue;
      y_[t] = 0;
      varying.col(t).setZero();
    }
    varying_ = varying;
    target_ = y_;
    conditionals_ = conditionals<K>(model, varying);
    path_.middleCols(1, periods_) = path;
  }

  ExpectedSums run(Generator& rng, Index sweeps, Index burn, bool with_states) {
    ExpectedSums sums{0, Matrix::Zero(k_, k_), Matrix::Zero(k_, k_), Matrix::Zero(k_, k_)};
    for (Index sweep = 0; sweep < sweeps; ++sweep) {
      if (sweep % kSweepsPerHeartbeat == 0) heartbeat();
      if (fixed_.cols() > 0) draw_fixed(rng);
      draw_path(rng);
      if (sweep < burn) continue;
      sums.errors += find_errors(target_).squaredNorm();
      add_drift(sums, with_states);
    }
    const auto kept = static_cast<double>(sweeps - burn);
    return {sums.errors / kept, sums.drift / kept, sums.drift_state / kept, sums.state / kept};
  }

  [[nodiscard]] Matrix path() const { return path_.middleCols(1, periods_); }

 private:
  const Vector& find_errors(const Vector& y) {
    for (Index t = 0; t < periods_; ++t) errors_[t] = y[t] - varying_.col(t).dot(path_.col(t + 1));
    return errors_;
  }

  // The regressors are orthonormal, so their coefficients are independent given the path.
  void draw_fixed(Generator& rng) {
    find_errors(y_);
    target_ = y_;
    for (Index j = 0; j < fixed_.cols(); ++j) {
      target_ -= (fixed_.col(j).dot(errors_) + obs_sd_ * rng.normal()) * fixed_.col(j);
    }
  }

  void draw_path(Generator& rng) {
    rng.fill_normal(normals_);
    State previous = path_.col(0);
    State draw = previous;
    for (Index t = 0; t < periods_; ++t) {
      const Conditional<K>& given = conditionals_[static_cast<std::size_t>(t)];
      draw = given.gain * target_[t] + given.spread.lazyProduct(normals_.col(t)) +
             given.after.lazyProduct(path_.col(t + 2));
      // Last, since it alone waits for the period before.
      draw += given.before.lazyProduct(previous);
      path_.col(t + 1) = previous = draw;
    }
  }

  void add_drift(ExpectedSums& sums, bool with_states) const {
    Square drift = Square::Zero(k_, k_);
    Square drift_state = drift;
    Square state = drift;
    State step = State::Zero(k_);
    for (Index t = 1; t < periods_; ++t) {
      const auto before = path_.col(t);
      Eigen::Map<State>(step.data(), k_) = path_.col(t + 1) - transition_.lazyProduct(before);
      drift += step.lazyProduct(step.transpose());
      if (!with_states) continue;
      drift_state += step.lazyProduct(before.transpose());
      state += before.lazyProduct(before.transpose());
    }
    Eigen::Map<Square>(sums.drift.data(), k_, k_) += drift;
    Eigen::Map<Square>(sums.drift_state.data(), k_, k_) += drift_state;
    Eigen::Map<Square>(sums.state.data(), k_, k_) += state;
  }

  Index k_, periods_;
  double obs_sd_;
  Vector y_;      // zero where missing, as are the regressors
  Matrix fixed_;  // T x q
  Square transition_;
  Path path_;  // period t is column t + 1, between two columns of zeros
  Path normals_, varying_;
  Vector errors_;
  Vector target_;  // y_t - x_t' b
  std::vector<Conditional<K>> conditionals_;
};

template <int K>
ExpectedSums run_chain(Generator& rng, const GibbsRegression& model, Index sweeps, Index burn,
                       bool with_states, Matrix& path) {
  Chain<K> chain(model, path);
  ExpectedSums sums = chain.run(rng, sweeps, burn, with_states);
  path = chain.path();
  return sums;
}

}  // namespace

ExpectedSums single_move_gibbs(Generator& rng, const GibbsRegression& model, Index sweeps,
                               Index burn, bool with_states, Matrix& path) {
  require(0 <= burn && burn < sweeps, "the Gibbs sampler must keep a sweep");
  require(path.size() > 0 && model.obs_var > 0, "the Gibbs sampler needs states and an error");
  const Index k = path.rows();
  const auto run = k == 1 ? run_chain<1> : k == 2 ? run_chain<2> : run_chain<Eigen::Dynamic>;
  return run(rng, model, sweeps, burn, with_states, path);
}

}  // namespace tvpkit
