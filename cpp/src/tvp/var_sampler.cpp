#include "tvpkit/tvp/var_sampler.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/tvp/missing_values.hpp"
#include "tvpkit/tvp/relations.hpp"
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
      a_(Matrix::Zero(pairs_before(k_), periods_)),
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
  require(
      (coef_.is_diagonal() && coef_.level.size() == 0 && prior.coef.initial_cov.isDiagonal(0)) ||
          (!tuning.by_equation && tuning.refinements == 0),
      "drawing an equation at a time needs independent random-walk coefficients");
  for (Index i = 1; i < k_; ++i) {
    rows_.emplace_back(prior.a[i - 1], 1, periods_);
    require(prior.a[i - 1].size() == i && rows_.back().is_constant() == rows_[0].is_constant() &&
                rows_.back().drift.is_full() == rows_[0].drift.is_full(),
            "a row's prior does not fit it");
  }
  if (k_ == 1) return;
  (rows_[0].is_constant() ? a_level_ : a_variances_).setZero(a_.rows());
  if (rows_[0].drift.is_full()) a_covariance_.setZero(a_.rows(), a_.rows());
}

std::unique_ptr<Sampler> VarSampler::clone() const { return std::make_unique<VarSampler>(*this); }

// report() relies on the first three. A block that the model does not have is empty.
std::vector<Block> VarSampler::blocks() {
  return {block("coef", coef_.drift.path, false),
          block("coef_level", coef_.level, true),
          block("missing", imputed_, false),
          block("a", a_, false),
          block("h", h_.path, false),
          block("coef_drift_var", coef_.drift.variances, true),
          block("a_level", a_level_, true),
          block("a_drift_var", a_variances_, true),
          block("h_level", h_.level, true),
          block("h_drift_var", h_.variances, true),
          block("coef_drift_cov", coef_.drift.covariance, false),
          block("a_drift_cov", a_covariance_, false),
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

void VarSampler::start(Generator& rng) {
  imputed_ = first_guesses_;
  update_regressors();
  coef_.start(rng);
  for (Index i = 1; i < k_; ++i) {
    rows_[i - 1].start(rng);
    store_row(i);
  }
  // Around the variance of the series' changes, whatever units the prior has in mind.
  const Matrix changes =
      data_.series.rightCols(periods_) - data_.series.middleCols(data_.lags - 1, periods_);
  const Array variances = changes.rowwise().squaredNorm() / static_cast<double>(periods_);
  require((variances > 0).all(), "a series never changes");
  h_.start(rng, variances.log());
  update_noise();
  if (tuning_.by_equation) {
    update_residuals();
    update_equations(rng, true, false);
  } else {
    coef_.draw(rng, {y_, x_, noise_factor_});
    update_residuals();
  }
  draw_relations(rng);
  update_shocks();
  h_.fit_start(rng, shocks_);
}

void VarSampler::sweep(Generator& rng) {
  if (!data_.gaps.empty()) draw_gaps(rng);
  for (Index round = 0; round <= tuning_.refinements; ++round) {
    const bool joint = round == 0 && !tuning_.by_equation;
    if (joint) {
      update_noise();
      coef_.draw(rng, {y_, x_, noise_factor_});
    } else {
      update_sds();
    }
    if (round == 0) update_residuals();
    if (coef_.is_diagonal()) update_equations(rng, !joint, round == 0);
    if (!joint) coef_.drift.draw_covariance(rng);
    draw_relations(rng);
    update_shocks();
    h_.draw(rng, shocks_);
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

void VarSampler::draw_gaps(Generator& rng) {
  for (Index i = 0; i < imputed_.size(); ++i) data_.series(data_.gaps[i]) = imputed_[i];
  const VarDraws parameters{
      coef_.path().data(),     a_.data(), h_.path.data(), 1, periods_, k_, x_.rows(),
      data_.intercept ? 1 : 0, data_.lags};
  draw_missing(rng, parameters, data_.exog, data_.gaps, data_.series);
  for (Index i = 0; i < imputed_.size(); ++i) imputed_[i] = data_.series(data_.gaps[i]);
  update_regressors();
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
      solve_relations(a_.data() + t * a_.rows(), k_, j, column);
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
  a_by_time_ = a_.transpose();
  shocks_ = residuals_;
  for (Index i = 1; i < k_; ++i) {
    for (Index j = 0; j < i; ++j) {
      shocks_.col(i) += a_by_time_.col(pairs_before(i) + j).cwiseProduct(residuals_.col(j));
    }
  }
}

// Residual j enters shock i >= j with weight A_ij. Given the other residuals it therefore has
// precision sum_i A_ij^2 exp(-h_i), and lies sum_i A_ij exp(-h_i) shock_i / precision above its
// mean.
void VarSampler::update_equations(Generator& rng, bool draw_paths, bool rescale) {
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
    if (draw_paths) coef_.drift.draw_equation(rng, j, x_, fit_);
    if (rescale) coef_.drift.rescale_equation(rng, j, x_by_time_, fit_);
    change += fit_.residuals;
    residuals_.col(j).array() += change;
    shocks_.col(j).array() += change;
    for (Index i = j + 1; i < k_; ++i) shocks_.col(i).array() += weight(i) * change;
    if (k_ > 4) heartbeat();
  }
}

// Row i of A_t is a regression of residual i on minus the residuals before it.
void VarSampler::draw_relations(Generator& rng) {
  for (Index i = 1; i < k_; ++i) {
    VarCoefficients& row = rows_[i - 1];
    const Matrix x_by_time = -residuals_.leftCols(i);
    const Matrix x = x_by_time.transpose();
    const Matrix y = residuals_.col(i).transpose();
    const Matrix sds = sds_.col(i).transpose();
    load_row(i);
    row.draw(rng, {y, x, sds});
    if (row.is_diagonal()) {
      fit_.precisions = precisions_.col(i);
      fit_.residuals = residuals_.col(i);
      for (Index j = 0; j < i; ++j) {
        fit_.residuals -= x_by_time.col(j).array() * row.drift.path.row(j).transpose().array();
      }
      row.drift.rescale_equation(rng, 0, x_by_time, fit_);
    }
    store_row(i);
  }
}

// A row's draw depends on its drift covariance alone.
void VarSampler::load_row(Index i) {
  DriftingCoefficients& drift = rows_[i - 1].drift;
  const Index first = pairs_before(i);
  if (a_variances_.size() > 0) drift.variances = a_variances_.segment(first, i);
  if (a_covariance_.size() > 0) drift.covariance = a_covariance_.block(first, first, i, i);
}

void VarSampler::store_row(Index i) {
  VarCoefficients& row = rows_[i - 1];
  const Index first = pairs_before(i);
  a_.middleRows(first, i) = row.path();
  if (a_level_.size() > 0) a_level_.segment(first, i) = row.level;
  if (a_variances_.size() > 0) a_variances_.segment(first, i) = row.drift.variances;
  if (a_covariance_.size() > 0) a_covariance_.block(first, first, i, i) = row.drift.covariance;
}

}  // namespace tvpkit
