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
    average_sds_ = std::make_shared<const Matrix>(paths.average_sds(ShockKind::kRecursive));
  recursive.resize(paths.k, paths.k * (steps + 1));
  if (options_.identification) other_.resize(paths.k, paths.k * (needed + 1));
}

// `coef` is followed by those of `later_dates`.
void Responses::propagate(const double* coef, Index later_dates, Matrix& responses) const {
  const VarShape shape = *paths_;
  const Index k = shape.k;
  responses.rightCols(responses.cols() - k).setZero();
  for (Index step = 1; step < responses.cols() / k; ++step) {
    const MatrixView transposed(coef + std::min(step, later_dates) * k * shape.regressors,
                                shape.regressors, k);
    for (Index lag = std::min(step, shape.lags); lag >= 1; --lag) {
      add_product(responses.middleCols(step * k, k), responses.middleCols((step - lag) * k, k),
                  transposed.middleRows(shape.first_lag + (lag - 1) * k, k));
    }
  }
}

// The same for three variables, where a response to all the shocks stays in registers.
void Responses::propagate_three(const double* coef, Index later_dates, Matrix& responses) const {
  using Column = Eigen::Vector3d;
  const Index k = 3;
  const VarShape shape = *paths_;
  for (Index step = 1; step < responses.cols() / k; ++step) {
    const double* row = coef + std::min(step, later_dates) * k * shape.regressors + shape.first_lag;
    for (Index i = 0; i < k; ++i, row += shape.regressors) {
      Column sum = Column::Zero();
      for (Index lag = std::min(step, shape.lags); lag >= 1; --lag) {
        const double* earlier = responses.data() + (step - lag) * k * k;
        for (Index j = 0; j < k; ++j)
          sum += row[(lag - 1) * k + j] * Eigen::Map<const Column>(earlier + j * k);
      }
      Eigen::Map<Column>(&responses(0, step * k + i)) = sum;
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
    propagate_three(coef, later_dates, responses);
  } else {
    propagate(coef, later_dates, responses);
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

// A generalised shock to j is the direction of variable j's own impact.
const Matrix& Responses::generalised() {
  directions_.resize(paths_->k, paths_->k);
  for (Index j = 0; j < paths_->k; ++j)
    directions_.row(j) = recursive.col(j) * (1 / recursive.col(j).norm());
  rotated_.setZero(recursive.rows(), recursive.cols());
  add_product(rotated_, directions_, recursive);
  return rotated_;
}

Slices impulse_responses(const VarPaths& paths, const std::vector<Index>& dates,
                         ResponseOptions options, bool generalised) {
  require(!generalised || !options.identification, "generalised responses take no restrictions");
  const Index k = paths.k;
  const ShockSize size = options.size;
  const bool averages = generalised && size == ShockSize::kAverage;
  const auto sds =
      std::make_shared<const Matrix>(averages ? paths.average_sds(ShockKind::kResidual) : Matrix());
  if (generalised) options.size = ShockSize::kDate;
  Responses responses(paths, options);
  const Index width = (options.horizon + 1) * k * responses.shocks();
  return by_date(paths, dates, width, [=](Index draw, Index t, double* out, Tally& tally) mutable {
    if (!responses.compute(draw, t, tally)) return false;
    std::copy_n((generalised ? responses.generalised() : responses.identified()).data(), width,
                out);
    if (!generalised || size == ShockSize::kDate) return true;
    // A generalised shock's size is its impact on its own variable.
    MatrixSpan by_shock(out, k, width / k);
    for (Index j = 0; j < k; ++j)
      by_shock.row(j) *= (averages ? (*sds)(j, draw) : 1) / by_shock(j, j);
    return true;
  });
}

}  // namespace tvpkit
