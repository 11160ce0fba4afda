#include "tvpkit/analysis/impulse_responses.hpp"

#include <algorithm>
#include <utility>

#include "tvpkit/products.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {

Responses::Responses(const VarPaths& paths, ResponseOptions options)
    : paths_(&paths),
      options_(std::move(options)),
      shocks_(options_.identification ? options_.identification->shocks(paths) : paths.k),
      impact_(paths.k) {
  const Index needed = options_.identification ? options_.identification->last_step() : 0;
  const Index steps = std::max(options_.horizon, needed);
  require(options_.horizon >= 0 && steps < 1'000'000, "the horizon must be from 0 to a million");
  if (options_.size == ShockSize::kAverage)
    average_sds_ = std::make_shared<const Matrix>(paths.average_shock_sds());
  recursive.resize(paths.k, paths.k * (steps + 1));
  if (options_.identification) other_.resize(paths.k, paths.k * (needed + 1));
}

// `coef` is followed by those of `later_dates`. K is k where that is small, so that a response to
// all the shocks stays in registers.
template <int K>
void Responses::propagate(const double* coef, Index later_dates, Matrix& responses) const {
  using Column = Eigen::Matrix<double, K, 1>;
  const VarShape shape = *paths_;
  const Index k = K == Eigen::Dynamic ? shape.k : K;
  Column sum(k);
  for (Index step = 1; step < responses.cols() / k; ++step) {
    const double* row = coef + std::min(step, later_dates) * k * shape.regressors + shape.first_lag;
    for (Index i = 0; i < k; ++i, row += shape.regressors) {
      sum.setZero();
      for (Index lag = std::min(step, shape.lags); lag >= 1; --lag) {
        const double* earlier = responses.data() + (step - lag) * k * k;
        for (Index j = 0; j < k; ++j)
          sum += row[(lag - 1) * k + j] * Eigen::Map<const Column>(earlier + j * k, k);
      }
      Eigen::Map<Column>(&responses(0, step * k + i), k) = sum;
    }
  }
}

// Carries the impact in the first k columns on to the later steps.
void Responses::respond(const DatedVar& var, Index draw, Index t, bool frozen,
                        Matrix& responses) const {
  const Index k = var.k;
  const double* path = frozen ? nullptr : paths_->joint_coef(draw);
  const double* coef = path != nullptr ? path + t * k * var.regressors : var.coef;
  const Index later_dates = path != nullptr ? paths_->periods - 1 - t : 0;
  if (k == 3) {
    propagate<3>(coef, later_dates, responses);
  } else {
    propagate<Eigen::Dynamic>(coef, later_dates, responses);
  }
  if (options_.cumulative) {
    for (Index i = k * k; i < responses.size(); ++i) responses(i) += responses(i - k * k);
  }
}

bool Responses::compute(Index draw, Index t, Tally& tally) {
  const DatedVar var = paths_->at(draw, t, scratch_);
  if (options_.stable && var.is_explosive()) {
    ++tally.explosive;
    return false;
  }
  const ShockSize size = options_.identification ? ShockSize::kDate : options_.size;
  for (Index j = 0; j < var.k; ++j) {
    impact_.setZero();
    impact_[j] = 1;
    if (size == ShockSize::kAverage) impact_[j] = (*average_sds_)(j, draw);
    if (size == ShockSize::kDate) impact_[j] = inline_exp(0.5 * var.h[j]);
    solve_relations(var.a, var.k, j, impact_.data());
    recursive.row(j).head(var.k) = impact_;
  }
  respond(var, draw, t, options_.frozen, recursive);
  return !options_.identification || identify(var, draw, t, tally);
}

bool Responses::identify(const DatedVar& var, Index draw, Index t, Tally& tally) {
  other_.leftCols(var.k) = recursive.leftCols(var.k);
  respond(var, draw, t, !options_.frozen, other_);
  const ReducedForm form{var, draw, options_.frozen ? recursive : other_,
                         options_.frozen ? other_ : recursive};
  if (!options_.identification->rotate(form, rotation_, tally)) {
    ++tally.unidentified;
    return false;
  }
  if (options_.size == ShockSize::kAverage) {
    // A shock keeps its direction, and has length 1 in the recursive shocks' average sds.
    const Vector relative = recursive.diagonal().cwiseQuotient(average_sds_->col(draw));
    for (Index j = 0; j < shocks_; ++j)
      rotation_.col(j) /= rotation_.col(j).cwiseProduct(relative).norm();
  }
  rotated_ = product(rotation_.transpose(), recursive);
  options_.identification->clear_zeros(var.k, rotated_);
  return true;
}

Slices impulse_responses(const VarPaths& paths, const std::vector<Index>& dates,
                         const ResponseOptions& options) {
  Responses responses(paths, options);
  const Index width = (options.horizon + 1) * paths.k * responses.shocks();
  return by_date(paths, dates, width, [=](Index draw, Index t, double* out, Tally& tally) mutable {
    if (!responses.compute(draw, t, tally)) return false;
    std::copy_n(responses.identified().data(), width, out);
    return true;
  });
}

}  // namespace tvpkit
