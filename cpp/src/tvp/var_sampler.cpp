#include "tvpkit/tvp/var_sampler.hpp"

#include "tvpkit/errors.hpp"
#include "tvpkit/tvp/relations.hpp"

namespace tvpkit {
namespace {

Index sample_length(const VarData& data) {
  require(data.series.rows() >= 1 && data.lags >= 1 && data.series.cols() >= data.lags + 2,
          "a VAR needs a variable, a lag and two periods after the lags");
  require(data.centre.size() == data.series.rows(), "there must be one centre a variable");
  return data.series.cols() - data.lags;
}

}  // namespace

VarSampler::VarSampler(const VarData& data, const VarPrior& prior)
    : k_(data.series.rows()),
      periods_(sample_length(data)),
      data_(data),
      h_prior_(prior.h),
      coef_(prior.coef, periods_),
      a_(Matrix::Zero(pairs_before(k_), periods_)),
      a_variances_(Vector::Zero(a_.rows())),
      h_(Matrix::Zero(k_, periods_)),
      h_variances_(Vector::Zero(k_)),
      sds_(periods_, k_),
      precisions_(periods_, k_),
      noise_factor_(Matrix::Zero(k_ * k_, periods_)),
      residuals_(periods_, k_) {
  const Matrix centred = data.series.colwise() - data.centre;
  const Index first_lag = data.intercept ? 1 : 0;
  y_ = centred.rightCols(periods_);
  x_.setOnes(first_lag + k_ * data.lags, periods_);
  for (Index lag = 1; lag <= data.lags; ++lag) {
    x_.middleRows(first_lag + (lag - 1) * k_, k_) = centred.middleCols(data.lags - lag, periods_);
  }
  x_by_time_ = x_.transpose();
  require(prior.coef.size() == k_ * x_.rows() && static_cast<Index>(prior.a.size()) == k_ - 1 &&
              static_cast<Index>(prior.h.size()) == k_,
          "the prior does not match the size of the VAR");
  for (Index i = 1; i < k_; ++i) {
    require(prior.a[i - 1].size() == i && !prior.a[i - 1].is_full(),
            "a row's prior does not fit it");
    rows_.emplace_back(prior.a[i - 1], periods_);
  }
}

std::unique_ptr<Sampler> VarSampler::clone() const { return std::make_unique<VarSampler>(*this); }

std::vector<Block> VarSampler::blocks() {
  std::vector<Block> blocks{block("coef", coef_.path, false),
                            block("a", a_, false),
                            block("h", h_, false),
                            block("coef_drift_var", coef_.variances, true),
                            block("a_drift_var", a_variances_, true),
                            block("h_drift_var", h_variances_, true)};
  if (coef_.is_full()) blocks.push_back(block("coef_drift_cov", coef_.covariance, false));
  return blocks;
}

void VarSampler::start(Generator& rng) {
  coef_.start(rng);
  for (Index i = 1; i < k_; ++i) {
    DriftingCoefficients& row = rows_[i - 1];
    row.start(rng);
    a_.middleRows(pairs_before(i), i) = row.path;
    a_variances_.segment(pairs_before(i), i) = row.variances;
  }
  // Around the variance of the series' changes, whatever units the prior has in mind.
  const Matrix changes = y_.rightCols(periods_ - 1) - y_.leftCols(periods_ - 1);
  for (Index i = 0; i < k_; ++i) {
    const double variance = changes.row(i).squaredNorm() / static_cast<double>(periods_);
    const double level = variance > 0 ? std::log(variance) : h_prior_[i].initial_mean;
    h_.row(i).setConstant(level + rng.normal());
    h_variances_[i] = h_prior_[i].drift.dispersed(rng);
  }
}

void VarSampler::sweep(Generator& rng) {
  update_noise();
  draw_coefficients(rng);
  if (!coef_.is_full()) rescale_coefficients(rng);
  draw_relations(rng);
  draw_volatilities(rng);
}

// The intercept of the series is that of the centred series, plus (I - sum of lags) centre.
void VarSampler::report(double* draw) const {
  if ((data_.centre.array() == 0).all()) return;
  const Index m = x_.rows();
  const Vector lagged_centre = data_.centre.replicate(data_.lags, 1);
  for (Index t = 0; t < periods_; ++t) {
    for (Index i = 0; i < k_; ++i, draw += m) {
      draw[0] += data_.centre[i] - dot(draw + 1, lagged_centre.data(), m - 1);
    }
  }
}

void VarSampler::update_noise() {
  sds_ = h_.transpose();
#pragma omp simd
  for (Index i = 0; i < sds_.size(); ++i) {
    sds_(i) = inline_exp(0.5 * sds_(i));
    precisions_(i) = 1 / (sds_(i) * sds_(i));
  }
  for (Index t = 0; t < periods_; ++t) {
    for (Index j = 0; j < k_; ++j) {
      double* column = &noise_factor_(j * k_, t);
      for (Index i = j; i < k_; ++i) column[i] = i == j ? sds_(t, j) : 0;
      solve_relations(a_.data() + t * a_.rows(), k_, j, column);
    }
  }
}

void VarSampler::update_residuals() {
  const Index m = x_.rows();
  for (Index t = 0; t < periods_; ++t) {
    for (Index i = 0; i < k_; ++i) {
      residuals_(t, i) = y_(i, t) - dot(&x_(0, t), &coef_.path(i * m, t), m);
    }
  }
}

void VarSampler::update_shocks() {
  a_by_time_ = a_.transpose();
  shocks_ = residuals_;
  for (Index i = 1; i < k_; ++i) {
    for (Index j = 0; j < i; ++j) {
      shocks_.col(i) += a_by_time_.col(pairs_before(i) + j).cwiseProduct(residuals_.col(j));
    }
  }
}

void VarSampler::draw_coefficients(Generator& rng) {
  coef_.draw_path(rng, {y_, x_, noise_factor_});
  coef_.draw_covariance(rng);
  update_residuals();
}

// Residual j enters shock i >= j with weight A_ij. Given the other residuals it therefore has
// precision sum_i A_ij^2 exp(-h_i), and lies sum_i A_ij exp(-h_i) shock_i / precision above its
// mean.
void VarSampler::rescale_coefficients(Generator& rng) {
  update_shocks();
  Array change(periods_);
  for (Index j = 0; j < k_; ++j) {
    const auto weight = [&](Index i) { return a_by_time_.col(pairs_before(i) + j).array(); };
    fit_.precisions = precisions_.col(j);
    fit_.residuals = fit_.precisions * shocks_.col(j).array();
    for (Index i = j + 1; i < k_; ++i) {
      fit_.precisions += weight(i).square() * precisions_.col(i).array();
      fit_.residuals += weight(i) * precisions_.col(i).array() * shocks_.col(i).array();
    }
    fit_.residuals /= fit_.precisions;
    change = -fit_.residuals;
    coef_.rescale_equation(rng, j, x_by_time_, fit_);
    change += fit_.residuals;
    residuals_.col(j).array() += change;
    shocks_.col(j).array() += change;
    for (Index i = j + 1; i < k_; ++i) shocks_.col(i).array() += weight(i) * change;
  }
}

// Row i of A_t is a regression of residual i on minus the residuals before it.
void VarSampler::draw_relations(Generator& rng) {
  for (Index i = 1; i < k_; ++i) {
    DriftingCoefficients& row = rows_[i - 1];
    const Matrix x_by_time = -residuals_.leftCols(i);
    const Matrix x = x_by_time.transpose();
    const Matrix y = residuals_.col(i).transpose();
    const Matrix sds = sds_.col(i).transpose();
    row.variances = a_variances_.segment(pairs_before(i), i);
    row.draw_path(rng, {y, x, sds});
    row.draw_covariance(rng);
    fit_.precisions = precisions_.col(i);
    fit_.residuals = residuals_.col(i);
    for (Index j = 0; j < i; ++j) {
      fit_.residuals -= x_by_time.col(j).array() * row.path.row(j).transpose().array();
    }
    row.rescale_equation(rng, 0, x_by_time, fit_);
    a_.middleRows(pairs_before(i), i) = row.path;
    a_variances_.segment(pairs_before(i), i) = row.variances;
  }
}

void VarSampler::draw_volatilities(Generator& rng) {
  update_shocks();
  Array h(periods_);
  for (Index i = 0; i < k_; ++i) {
    if (!shocks_.col(i).allFinite()) {
      throw NumericalError("the shocks of equation " + std::to_string(i + 1) + " are not finite");
    }
    h = h_.row(i);
    volatility_.observe(shocks_.col(i));
    volatility_.update_random_walk(rng, h_prior_[i], h, h_variances_[i]);
    h_.row(i) = h;
  }
}

}  // namespace tvpkit
