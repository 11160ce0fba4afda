#include "tvpkit/linear/simulation_smoother.hpp"

#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/linear/downdate.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {
namespace {

// Operations between heartbeats: some milliseconds' worth.
constexpr Index kWorkPerHeartbeat = 10'000'000;

// out += matrix * in
void add_mapped(double* out, const Matrix& matrix, const double* in) {
  for (Index j = 0; j < matrix.cols(); ++j) add_scaled(out, in[j], &matrix(0, j), matrix.rows());
}

}  // namespace

void SimulationSmoother::fail_on_forecast_variance(Index t) {
  throw NumericalError(
      "the forecast covariance in the draw of the coefficients is not positive definite" +
      in_period(t) + " of the sample; the prior does not suit the scale of the data");
}

// The state becomes M state, and P becomes M P M' + Q.
void SimulationSmoother::apply_transition(const StateLaw& law) {
  const Index n = law.transition.rows();
  moved_.setZero(n);
  add_mapped(moved_.data(), law.transition, state_.data());
  state_.head(n) = moved_;
  if (scalar_transition_) {
    covariance_ *= law.transition(0, 0) * law.transition(0, 0);
  } else {
    half_moved_.setZero(n, n);
    add_product(half_moved_, law.transition, covariance_.topRows(n));
    covariance_.setZero();
    add_symmetric_product(covariance_.topRows(n), half_moved_, law.transition);
  }
  law.drift.add_to(covariance_);
}

// P (I (x) x)
void SimulationSmoother::project(const double* x, Index m) {
  projected_.setZero();
  for (Index j = 0; j < covariance_.cols(); ++j) {
    add_scaled(&projected_(0, j / m), x[j % m], &covariance_(0, j), covariance_.rows());
  }
}

// Filters y less a simulated y. K is k where that is small, so that the loops over it unroll.
template <int K>
void SimulationSmoother::filter(const Equations& data, const StateLaw& law, const Matrix& shocks) {
  const Index k = K == Eigen::Dynamic ? data.y.rows() : K;
  const Index m = data.x.rows();
  const Index n = k * m;
  const Index periods = data.y.cols();
  const Index stride = covariance_.rows();
  const Index heartbeat_interval = 1 + kWorkPerHeartbeat / (k * n * n);
  double* state = state_.data();
  double* projected = projected_.data();
  const bool random_walk = law.transition.size() == 0;
  const double* dense_drift = nullptr;
  if (random_walk && !law.drift.is_diagonal()) {
    padded_drift_.setZero(stride, n);
    law.drift.add_to(padded_drift_);
    dense_drift = padded_drift_.data();
  }
  const double* drift_variances = law.drift.variances().data();

  for (Index t = 0, until_heartbeat = heartbeat_interval; t < periods; ++t) {
    const double* x = &data.x(0, t);
    const double* noise_factor = &data.noise_factor(0, t);
    double* factor = &error_factors_(0, t);
    double* error = &whitened_errors_(0, t);
    double* gain = &gains_(0, t * k);
    add_scaled(state, 1, &shocks(0, t), n);

    double sum_of_y = 0;
    for (Index i = 0; i < k; ++i) sum_of_y += data.y(i, t);
    if (std::isnan(sum_of_y)) {
      std::fill_n(factor, k * k, 0.0);
      std::fill_n(error, k, 0.0);
      std::fill_n(gain, k * stride, 0.0);
    } else {
      // Row i of the Cholesky factor of F = X P X' + C C', and of the systems it solves.
      for (Index i = 0; i < k; ++i) {
        double residual = data.y(i, t) - dot(x, state + i * m, m);
        for (Index j = 0; j <= i; ++j) {
          double entry = dot(x, projected + i * stride + j * m, m);
          for (Index l = 0; l <= j; ++l) entry += noise_factor[i + l * k] * noise_factor[j + l * k];
          for (Index l = 0; l < j; ++l) entry -= factor[i + l * k] * factor[j + l * k];
          residual -= noise_factor[i + j * k] * noise_(j, t);
          if (j < i) {
            factor[i + j * k] = entry * factor[j + j * k];
            residual -= factor[i + j * k] * error[j];
          } else {
            if (!(entry > 0 && entry < kInfinity)) fail_on_forecast_variance(t);
            factor[i + i * k] = std::sqrt(entry) * (1 / entry);
          }
        }
        error[i] = residual * factor[i + i * k];
      }
      for (Index row = 0; row < stride; row += kPacket) {
        Slot::PlainObject corrected = Slot(state + row);
        for (Index i = 0; i < k; ++i) {
          Slot::PlainObject g = Slot(projected + i * stride + row);
          for (Index j = 0; j < i; ++j) g -= factor[i + j * k] * Slot(gain + j * stride + row);
          g *= factor[i + i * k];
          Slot(gain + i * stride + row) = g;
          corrected += error[i] * g;
        }
        Slot(state + row) = corrected;
      }
    }
    if (t + 1 == periods) break;

    // P_{t+1} = M (P_t - G G') M' + Q. A diagonal Q goes in last, to keep it out of the kernel.
    const double* next_x = x + m;
    downdate({covariance_.data(), projected, next_x, stride, k, m, dense_drift}, gain, k);
    if (!random_walk) {
      apply_transition(law);
      project(next_x, m);
    } else if (law.drift.is_diagonal()) {
      for (Index i = 0; i < n; ++i) covariance_(i, i) += drift_variances[i];
      for (Index i = 0; i < k; ++i) {
        double* own = projected + i * stride + i * m;
#pragma omp simd
        for (Index j = 0; j < m; ++j) own[j] += drift_variances[i * m + j] * next_x[j];
      }
    }
    if (--until_heartbeat == 0) {
      heartbeat();
      until_heartbeat = heartbeat_interval;
    }
  }
}

// r_{t-1} = M' r_t + X_t' L_t^-T (L_t^-1 v_t - G_t' M' r_t), from r_T = 0.
template <int K>
void SimulationSmoother::accumulate_scores(const Equations& data, const StateLaw& law) {
  const Index k = K == Eigen::Dynamic ? data.y.rows() : K;
  const Index m = data.x.rows();
  const Index mapped = law.transition.rows();
  moved_.resize(mapped);
  scores_.rightCols(1).setZero();
  for (Index t = data.y.cols() - 1; t >= 0; --t) {
    const double* later = &scores_(0, t + 1);
    if (mapped > 0) {
      for (Index i = 0; i < mapped; ++i) moved_[i] = dot(&law.transition(0, i), later, mapped);
      later = moved_.data();
    }
    const double* factor = &error_factors_(0, t);
    const double* x = &data.x(0, t);
    double* weight = &whitened_errors_(0, t);
    for (Index i = k - 1; i >= 0; --i) {
      double value = weight[i] - dot(&gains_(0, t * k + i), later, k * m);
      for (Index j = i + 1; j < k; ++j) value -= factor[j + i * k] * weight[j];
      value *= factor[i + i * k];
      weight[i] = value;
      double* score = &scores_(i * m, t);
#pragma omp simd
      for (Index j = 0; j < m; ++j) score[j] = later[i * m + j] + value * x[j];
    }
  }
}

void SimulationSmoother::draw(Generator& rng, const Equations& data, const StateLaw& law,
                              Matrix& path) {
  if (try_one_equation(rng, data, law, path)) return;
  const Index k = data.y.rows();
  const Index m = data.x.rows();
  const Index n = k * m;
  const Index periods = data.y.cols();
  const Index stride = padded(n);
  scalar_transition_ =
      law.transition.size() > 0 && law.transition == law.transition(0, 0) * Matrix::Identity(n, n);
  covariance_.setZero(stride, n);
  projected_.resize(stride, k);
  state_.setZero(stride);
  gains_.resize(stride, k * periods);
  error_factors_.resize(k * k, periods);
  whitened_errors_.resize(k, periods);
  noise_.resize(k, periods);
  scores_.resize(n, periods + 1);
  path.resize(n, periods);

  // Until the last step, `path` holds b_1 and the increments: first those drawn from the prior.
  const MatrixSpan first(path.data(), n, 1);
  const MatrixSpan increments(path.data() + n, n, periods - 1);
  law.initial.draw(rng, first);
  path.col(0) += law.initial_mean;
  law.drift.draw(rng, increments);
  rng.fill_normal(noise_);

  law.initial.add_to(covariance_);
  project(data.x.data(), m);
  if (k == 1) {
    filter<1>(data, law, path);
    accumulate_scores<1>(data, law);
  } else if (k == 3) {
    filter<3>(data, law, path);
    accumulate_scores<3>(data, law);
  } else {
    filter<Eigen::Dynamic>(data, law, path);
    accumulate_scores<Eigen::Dynamic>(data, law);
  }

  // The smoothed corrections are P_1 r_0 to b_1 and Q r_t to u_t.
  law.initial.add_product(MatrixView(scores_.data(), n, 1), first);
  law.drift.add_product(MatrixView(scores_.data() + n, n, periods - 1), increments);
  if (law.transition.size() == 0) {
    for (Index t = 1; t < periods; ++t) add_scaled(&path(0, t), 1, &path(0, t - 1), n);
  } else {
    for (Index t = 1; t < periods; ++t) add_mapped(&path(0, t), law.transition, &path(0, t - 1));
  }
}

}  // namespace tvpkit
