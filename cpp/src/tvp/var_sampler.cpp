#include "tvpkit/tvp/var_sampler.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "tvpkit/analysis/relations.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/tvp/missing_values.hpp"
#include "tvpkit/tvp/short_columns.hpp"

namespace tvpkit {
namespace {

Index sample_length(const VarData& data) {
  const Index k = data.series.rows();
  const Index periods = data.series.cols() - data.lags;
  require(k >= 1 && data.lags >= 1 && periods >= 2,
          "a VAR needs a variable, a lag and two periods after the lags");
  require(data.exog.cols() == periods && data.centre.size() == k + data.exog.rows(),
          "the exogenous variables and the centres do not match the series");
  require(data.gaps.empty() ||
              (data.gaps.front() >= k * data.lags && data.gaps.back() < data.series.size() &&
               std::adjacent_find(data.gaps.begin(), data.gaps.end(), std::greater_equal<>()) ==
                   data.gaps.end()),
          "the gaps must be in order, and after the first lags");
  return periods;
}

}  // namespace

VarSampler::VarSampler(VarData data, const VarPrior& prior, const VarTuning& tuning)
    : k_(data.series.rows()),
      periods_(sample_length(data)),
      data_(std::move(data)),
      tuning_(tuning),
      coef_(prior.coef, prior.coef_persistence, periods_),
      a_(prior.a, periods_),
      h_(prior.h, periods_),
      imputed_(static_cast<Index>(data_.gaps.size())),
      sds_(periods_, k_),
      precisions_(periods_, k_),
      noise_factor_(Matrix::Zero(k_ * k_, periods_)),
      residuals_(periods_, k_) {
  const Index exogenous = data_.exog.rows();
  const Index m = (data_.intercept ? 1 : 0) + k_ * data_.lags + exogenous;
  data_.series.colwise() -= data_.centre.head(k_);
  data_.exog.colwise() -= data_.centre.tail(exogenous);
  regressor_centre_.setZero(m);
  regressor_centre_.tail(exogenous) = data_.centre.tail(exogenous);
  regressor_centre_.segment(data_.intercept ? 1 : 0, k_ * data_.lags) =
      data_.centre.head(k_).replicate(data_.lags, 1);
  for (Index i = 0; i < imputed_.size(); ++i) imputed_[i] = data_.series(data_.gaps[i]);
  first_guesses_ = imputed_;
  x_.setOnes(m, periods_);
  x_.bottomRows(exogenous) = data_.exog;
  update_regressors();

  require(prior.coef.size() == k_ * m && static_cast<Index>(prior.a.size()) == k_ - 1 &&
              prior.h.size() == k_,
          "the prior does not match the size of the VAR");
  require(tuning.refinements == 0 || h_.level.size() == 0, "refinements need drifting volatility");
  require(
      (coef_.is_diagonal() && coef_.level.size() == 0 && prior.coef.initial_cov.isDiagonal(0)) ||
          (!tuning.by_equation && tuning.refinements == 0),
      "drawing an equation at a time needs independent random-walk coefficients");
}

std::unique_ptr<Sampler> VarSampler::clone() const { return std::make_unique<VarSampler>(*this); }

// report() relies on the first three. A block that the model does not have is empty.
std::vector<Block> VarSampler::blocks() {
  return {block("coef", coef_.drift.path, false),
          block("coef_level", coef_.level, true),
          block("missing", imputed_, false),
          block("a", a_.path, false),
          block("h", h_.path, false),
          block("coef_drift_var", coef_.drift.variances, true),
          block("a_level", a_.level, true),
          block("a_drift_var", a_.variances, true),
          block("h_level", h_.level, true),
          block("h_drift_var", h_.variances, true),
          block("coef_drift_cov", coef_.drift.covariance, false),
          block("a_drift_cov", a_.covariance, false),
          block("h_drift_cov", h_.covariance, false)};
}

// The intercept of the data is that of the centred data, plus the series' centre, less the
// coefficients times the regressors' centres.
void VarSampler::report(double* draw) const {
  const Index m = x_.rows();
  const Index columns = periods_ + (coef_.level.size() > 0 ? 1 : 0);
  MatrixSpan coef(draw, k_ * m, columns);
  if (columns > periods_) coef.leftCols(periods_).colwise() += coef.col(periods_);
  if (data_.centre.isZero(0)) return;
  Matrix shifts(k_, columns);
  for (Index i = 0; i < k_; ++i) shifts.row(i).setConstant(data_.centre[i]);
  add_dots(m, shifts.size(), {draw, m}, {regressor_centre_.data(), 0}, -1, shifts.data());
  for (Index i = 0; i < shifts.size(); ++i, draw += m) *draw += shifts(i);
  for (const Index gap : data_.gaps) *draw++ += data_.centre[gap % k_];
}

// Calls step(j) with equation j in fit_, and keeps the residuals and shocks in step with that.
// Residual j enters shock i >= j with weight A_ij. Given the other residuals it therefore has
// precision sum_i A_ij^2 exp(-h_i), and lies sum_i A_ij exp(-h_i) shock_i / precision above its
// mean.
template <class Step>
void VarSampler::for_each_equation(const Step& step) {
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
    step(j);
    change += fit_.residuals;
    residuals_.col(j).array() += change;
    shocks_.col(j).array() += change;
    for (Index i = j + 1; i < k_; ++i) shocks_.col(i).array() += weight(i) * change;
    if (k_ > 4) heartbeat();
  }
}

void VarSampler::start(Generator& rng) {
  imputed_ = first_guesses_;
  update_regressors();
  coef_.start(rng);
  a_.start(rng);
  // Around the variance of the series' changes, whatever units the prior has in mind.
  const Matrix changes =
      data_.series.rightCols(periods_) - data_.series.middleCols(data_.lags - 1, periods_);
  const Array variances = changes.rowwise().squaredNorm() / static_cast<double>(periods_);
  require((variances > 0).all(), "a series never changes");
  h_.start(rng, variances.log());
  update_noise();
  if (tuning_.by_equation) {
    update_residuals();
    for_each_equation([&](Index j) { coef_.drift.draw_equation(rng, j, x_, fit_); });
  } else {
    coef_.draw(rng, {y_, x_, noise_factor_});
    update_residuals();
  }
  draw_relations(rng);
  update_shocks();
  h_.fit_start(rng, shocks_);
}

void VarSampler::sweep(Generator& rng) {
  draw_missing_values(rng);
  if (tuning_.by_equation) {
    draw_coefficients_by_equation(rng);
  } else {
    draw_coefficients_jointly(rng);
  }
  draw_relations(rng);
  draw_volatilities(rng);
  for (Index round = 0; round < tuning_.refinements; ++round) {
    redraw_coefficients(rng);
    draw_relations(rng);
    draw_volatilities(rng);
    rescale_shocks(rng);
  }
}

void VarSampler::draw_missing_values(Generator& rng) {
  if (data_.gaps.empty()) return;
  for (Index i = 0; i < imputed_.size(); ++i) data_.series(data_.gaps[i]) = imputed_[i];
  const VarShape shape{k_, x_.rows(), data_.intercept ? 1 : 0, data_.lags};
  const StoredPaths now({shape, coef_.path().data(), a_.path.data(), h_.path.data()}, 1, periods_);
  draw_missing(rng, now, data_.exog, data_.gaps, data_.series);
  for (Index i = 0; i < imputed_.size(); ++i) imputed_[i] = data_.series(data_.gaps[i]);
  update_regressors();
}

void VarSampler::draw_coefficients_jointly(Generator& rng) {
  update_noise();
  coef_.draw(rng, {y_, x_, noise_factor_});
  update_residuals();
  if (!coef_.is_diagonal()) return;
  for_each_equation([&](Index j) { coef_.drift.rescale_equation(rng, j, x_by_time_, fit_); });
}

void VarSampler::draw_coefficients_by_equation(Generator& rng) {
  update_sds();
  update_residuals();
  for_each_equation([&](Index j) {
    coef_.drift.draw_equation(rng, j, x_, fit_);
    coef_.drift.rescale_equation(rng, j, x_by_time_, fit_);
  });
  coef_.drift.draw_covariance(rng);
}

// The cheapest draw: by equation, with no bridge moves, from residuals that are up to date.
void VarSampler::redraw_coefficients(Generator& rng) {
  update_sds();
  for_each_equation([&](Index j) { coef_.drift.draw_equation(rng, j, x_, fit_); });
  coef_.drift.draw_covariance(rng);
}

void VarSampler::draw_relations(Generator& rng) { a_.draw(rng, residuals_, sds_, precisions_); }

void VarSampler::draw_volatilities(Generator& rng) {
  update_shocks();
  h_.draw(rng, shocks_);
}

// Where drift can absorb a shock, the data say little of its size, yet given the coefficients that
// is pinned down. This multiplies a shock's path and its sd by one s, and lets the coefficients
// make up the difference. The Jacobian cancels the likelihood, so only the priors hold s back.
void VarSampler::rescale_shocks(Generator& rng) {
  const Index m = x_.rows();
  DriftingCoefficients& drift = coef_.drift;
  // The least change in an equation's coefficients, by their drift, that adds 1 to its fit.
  Matrix cheapest(k_ * m, periods_);
  for (Index i = 0; i < k_; ++i) {
    auto own = cheapest.middleRows(i * m, m).array();
    own = x_.array().colwise() * drift.variances.segment(i * m, m).array();
    const Eigen::RowVectorXd fitted = (own * x_.array()).colwise().sum();
    if (!(fitted.minCoeff() > 0)) return;
    own.rowwise() *= fitted.array().inverse();
  }
  Matrix effects(k_, periods_);
  Matrix change(k_ * m, periods_);
  for (Index j = 0; j < k_; ++j) {
    effects.setZero();
    effects.row(j) = shocks_.col(j);
    for (Index t = 0; t < periods_; ++t) {
      solve_relations(a_.path.data() + t * a_.path.rows(), k_, j, &effects(0, t));
      for (Index i = 0; i < k_; ++i)
        change.col(t).segment(i * m, m) = -effects(i, t) * cheapest.col(t).segment(i * m, m);
    }
    const auto [pull, stiffness] = drift.prior_along(change);
    const double log_scale = slice_step(rng, 0, 2, 1, [&, p = pull, q = stiffness](double u) {
      const double step = std::expm1(u);
      return step * (p - 0.5 * step * q) + h_.log_prior_shifted(j, 2 * u);
    });
    drift.path += std::expm1(log_scale) * change;
    residuals_ += std::expm1(log_scale) * effects.transpose();
    h_.path.row(j).array() += 2 * log_scale;
  }
}

void VarSampler::update_regressors() {
  for (Index i = 0; i < imputed_.size(); ++i) data_.series(data_.gaps[i]) = imputed_[i];
  y_ = data_.series.rightCols(periods_);
  for (Index lag = 1; lag <= data_.lags; ++lag) {
    x_.middleRows((data_.intercept ? 1 : 0) + (lag - 1) * k_, k_) =
        data_.series.middleCols(data_.lags - lag, periods_);
  }
  x_by_time_ = x_.transpose();
}

void VarSampler::update_sds() {
  sds_ = h_.path.transpose();
#pragma omp simd
  for (Index i = 0; i < sds_.size(); ++i) {
    sds_(i) = inline_exp(0.5 * sds_(i));
    precisions_(i) = 1 / (sds_(i) * sds_(i));
  }
}

void VarSampler::update_noise() {
  update_sds();
  for (Index t = 0; t < periods_; ++t) {
    for (Index j = 0; j < k_; ++j) {
      double* column = &noise_factor_(j * k_, t);
      for (Index i = j; i < k_; ++i) column[i] = i == j ? sds_(t, j) : 0;
      solve_relations(a_.path.data() + t * a_.path.rows(), k_, j, column);
    }
  }
}

void VarSampler::update_residuals() {
  const Index m = x_.rows();
  const Matrix& path = coef_.path();
  residuals_ = y_.transpose();
  for (Index i = 0; i < k_; ++i)
    add_fitted(x_, &path(i * m, 0), path.rows(), -1, &residuals_(0, i));
}

void VarSampler::update_shocks() {
  a_by_time_ = a_.path.transpose();
  shocks_ = residuals_;
  for (Index i = 1; i < k_; ++i) {
    for (Index j = 0; j < i; ++j) {
      shocks_.col(i) += a_by_time_.col(pairs_before(i) + j).cwiseProduct(residuals_.col(j));
    }
  }
}

}  // namespace tvpkit
