#include "tvpkit/tvp/var_sampler.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "tvpkit/analysis/relations.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/products.hpp"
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
      coef_shrinkage_(prior.coef_shrinkage),
      a_(k_, prior.a, prior.a.empty() ? ShrinkagePrior() : prior.a_shrinkage, periods_),
      dense_(prior.dense_variances, prior.a.empty() ? prior.a_shrinkage : ShrinkagePrior()),
      h_(prior.h, prior.h_shrinkage, periods_),
      tails_(prior.student ? k_ : 0, periods_),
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

  require(prior.coef.size() == k_ * m && prior.h.size() == k_ &&
              (dense_.is_active() ? prior.a.empty() && dense_.elements.size() == k_ * (k_ - 1)
                                  : static_cast<Index>(prior.a.size()) == k_ - 1),
          "the prior does not match the size of the VAR");
  coef_shrinkage_.check(k_ * m, prior.coef.drifting());
  require(tuning.refinements == 0 || !(coef_shrinkage_.is_active() || dense_.is_active()),
          "refinements need the recursive model, with no shrinkage");
  if (dense_.is_active()) {
    require(h_.level.size() == 0 && !prior.h.is_full(),
            "dense relations need independent volatilities");
    recursive_h_.setZero(k_, periods_);
  }
  require(tuning.refinements == 0 || h_.level.size() == 0, "refinements need drifting volatility");
  require(
      (coef_.is_diagonal() && coef_.level.size() == 0 && prior.coef.initial_cov.isDiagonal(0)) ||
          (!tuning.by_equation && tuning.refinements == 0),
      "drawing an equation at a time needs independent random-walk coefficients");
}

std::unique_ptr<Sampler> VarSampler::clone() const { return std::make_unique<VarSampler>(*this); }

// report() relies on their order. A block that the model does not have is empty.
std::vector<Block> VarSampler::blocks() {
  std::vector<Block> blocks{block("coef", coef_.drift.path, false),
                            block("coef_level", coef_.level, true),
                            block("missing", imputed_, false),
                            block("a", a_.path, false),
                            block("h", dense_.is_active() ? recursive_h_ : h_.path, false),
                            block("coef_drift_var", coef_.drift.variances, true),
                            block("a_level", a_.level, true),
                            block("a_drift_var", a_.variances, true),
                            block("h_level", h_.level, true),
                            block("h_drift_var", h_.variances, true),
                            block("coef_drift_cov", coef_.drift.covariance, false),
                            block("a_drift_cov", a_.covariance, false),
                            block("h_drift_cov", h_.covariance, false)};
  if (dense_.is_active()) {
    blocks.push_back(block("shock_h", h_.path, false));
    blocks.push_back(block("a_dense", dense_.elements, false));
  }
  if (tails_.is_active()) {
    blocks.push_back(block("degrees", tails_.degrees, true));
    blocks.push_back(block("tail_factor", tails_.factors, false));
  }
  coef_shrinkage_.add_blocks("coef", blocks);
  (dense_.is_active() ? dense_.shrinkage : a_.shrinkage).add_blocks("a", blocks);
  h_.shrinkage.add_blocks("h", blocks);
  return blocks;
}

void VarSampler::report(double* draw) const {
  report_coefficients(draw);
  report_variances(draw + coef_.drift.path.size() + coef_.level.size() + imputed_.size());
}

// From the block "a" on. Users see log variances, and always the recursive form of the covariance.
void VarSampler::report_variances(double* draw) const {
  if (!tails_.is_active() && !dense_.is_active()) return;
  const MatrixSpan a(draw, a_.path.rows(), periods_);
  MatrixSpan h(draw + a.size(), k_, periods_);
  double* h_level =
      h.data() + h.size() + coef_.drift.variances.size() + a_.level.size() + a_.variances.size();
  h = h_.path;
  for (Index i = 0; i < tails_.degrees.size(); ++i) {
    h.row(i).array() += log_variance_ratio(tails_.degrees[i]);
    if (h_.level.size() > 0) h_level[i] = h(i, 0);
  }
  if (!dense_.is_active()) return;
  MatrixSpan shock_h(h_level + k_ + coef_.drift.covariance.size(), k_, periods_);
  shock_h = h;
  write_recursive_form(with_unit_diagonal(dense_.elements.data(), k_), shock_h, a, h);
}

// The intercept of the data is that of the centred data, plus the series' centre, less the
// coefficients times the regressors' centres.
void VarSampler::report_coefficients(double* draw) const {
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

// Calls work(i, weights) for each other shock i that residual j enters, with its weights by period.
template <class Work>
void VarSampler::for_each_weight(Index j, const Work& work) const {
  for (Index i = dense_.is_active() ? 0 : j + 1; i < k_; ++i) {
    if (!dense_.is_active()) {
      work(i, a_by_time_.col(pairs_before(i) + j).array());
    } else if (i != j) {
      work(i, Array::Constant(periods_, dense_matrix_(i, j)));
    }
  }
}

// Calls step(j) with equation j in fit_, and keeps the residuals and shocks in step with that.
// Residual j enters shock i with weight A_ij. Given the other residuals it therefore has precision
// sum_i A_ij^2 exp(-h_i), and lies sum_i A_ij exp(-h_i) shock_i / precision above its mean.
template <class Step>
void VarSampler::for_each_equation(const Step& step) {
  update_shocks();
  Array change(periods_);
  for (Index j = 0; j < k_; ++j) {
    fit_.precisions = precisions_.col(j);
    fit_.residuals = fit_.precisions * shocks_.col(j).array();
    for_each_weight(j, [&](Index i, const auto& weights) {
      fit_.precisions += weights.square() * precisions_.col(i).array();
      fit_.residuals += weights * precisions_.col(i).array() * shocks_.col(i).array();
    });
    fit_.residuals /= fit_.precisions;
    change = -fit_.residuals;
    step(j);
    change += fit_.residuals;
    residuals_.col(j).array() += change;
    shocks_.col(j).array() += change;
    for_each_weight(
        j, [&](Index i, const auto& weights) { shocks_.col(i).array() += weights * change; });
    if (k_ > 4) heartbeat();
  }
}

void VarSampler::start(Generator& rng) {
  imputed_ = first_guesses_;
  update_regressors();
  coef_shrinkage_.start(rng);
  coef_.drift.shrink(coef_shrinkage_);
  coef_.start(rng);
  dense_.shrinkage.start(rng);
  tails_.start(rng);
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
  draw_coefficient_prior(rng);
  if (tuning_.by_equation) {
    draw_coefficients_by_equation(rng);
  } else {
    draw_coefficients_jointly(rng);
  }
  rescale_coefficients(rng);
  draw_relations(rng);
  draw_volatilities(rng);
  draw_tails(rng);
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
  const auto [a, h] = conditional_form();
  const StoredPaths now({shape, coef_.path().data(), a.data(), h.data()}, 1, periods_);
  draw_missing(rng, now, data_.exog, data_.gaps, data_.series);
  for (Index i = 0; i < imputed_.size(); ++i) imputed_[i] = data_.series(data_.gaps[i]);
  update_regressors();
}

void VarSampler::draw_coefficient_prior(Generator& rng) {
  if (!coef_shrinkage_.is_active()) return;
  coef_shrinkage_.update(rng, coef_.drift.path.col(0), coef_.drift.variances);
  coef_.drift.shrink(coef_shrinkage_);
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

void VarSampler::rescale_coefficients(Generator& rng) {
  if (!coef_shrinkage_.is_active()) return;
  Matrix fitted;
  Matrix effects;
  Vector shift = Vector::Zero(coef_.drift.path.rows());
  const auto along = [&](const Vector& direction) {
    fitted = product(x_by_time_, MatrixView(direction.data(), x_.rows(), k_));
    write_shocks(fitted, effects);
    return gaussian_line(shocks_, effects, precisions_);
  };
  const auto follow = [&](const Vector& direction, double step) {
    shift += step * direction;
    residuals_ -= step * fitted;
    shocks_ -= step * effects;
  };
  coef_shrinkage_.rescale_values(rng, coef_.drift.path.col(0), along, follow);
  coef_.drift.path.colwise() += shift;
}

void VarSampler::draw_relations(Generator& rng) {
  if (!dense_.is_active()) return a_.draw(rng, residuals_, sds_, precisions_);
  const Relabelling moved = dense_.draw(rng, residuals_, precisions_, h_.path, h_.prior());
  const auto follow = [&](auto& values) {
    const Matrix before = values;
    for (Index i = 0; i < before.rows(); ++i) values.row(i) = before.row(moved.source[i]);
  };
  follow(h_.path);
  follow(h_.variances);
  follow(tails_.degrees);
  follow(tails_.factors);
  h_.path.colwise() += moved.shift;
}

void VarSampler::draw_volatilities(Generator& rng) {
  update_shocks();
  if (!tails_.is_active()) return h_.draw(rng, shocks_);
  h_.draw(rng, shocks_.cwiseQuotient(tails_.factors.transpose()));
}

void VarSampler::draw_tails(Generator& rng) {
  for (Index i = 0; i < tails_.degrees.size(); ++i)
    tails_.draw(rng, i, shocks_.col(i), h_.path.row(i));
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
  if (!tails_.is_active()) return;
  sds_.array() *= tails_.factors.transpose().array();
  precisions_ = sds_.array().square().inverse();
}

std::pair<Matrix, Matrix> VarSampler::conditional_form() const {
  Matrix a = a_.path;
  Matrix h = h_.path;
  for (Index i = 0; i < tails_.factors.size(); ++i) h(i) += 2 * positive_log(tails_.factors(i));
  if (dense_.is_active()) {
    write_recursive_form(with_unit_diagonal(dense_.elements.data(), k_), Matrix(h),
                         {a.data(), a.rows(), periods_}, {h.data(), k_, periods_});
  }
  return {a, h};
}

void VarSampler::update_noise() {
  update_sds();
  const auto [a, h] = conditional_form();
  const VarShape shape{k_, 0, 0, 0};
  for (Index t = 0; t < periods_; ++t)
    DatedVar{shape, nullptr, a.data() + t * a.rows(), &h(0, t)}.write_impact(&noise_factor_(0, t));
}

void VarSampler::update_residuals() {
  const Index m = x_.rows();
  const Matrix& path = coef_.path();
  residuals_ = y_.transpose();
  for (Index i = 0; i < k_; ++i)
    add_fitted(x_, &path(i * m, 0), path.rows(), -1, &residuals_(0, i));
}

void VarSampler::update_shocks() {
  if (dense_.is_active()) {
    dense_matrix_ = with_unit_diagonal(dense_.elements.data(), k_);
  } else {
    a_by_time_ = a_.path.transpose();
  }
  write_shocks(residuals_, shocks_);
}

void VarSampler::write_shocks(const Matrix& residuals, Matrix& shocks) const {
  shocks = residuals;
  for (Index j = 0; j < k_; ++j) {
    for_each_weight(j, [&](Index i, const auto& weights) {
      shocks.col(i).array() += weights * residuals.col(j).array();
    });
  }
}

}  // namespace tvpkit
