#include "tvpkit/tvp/impulse_responses.hpp"

#include <algorithm>

#include "tvpkit/errors.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {
namespace {

Matrix average_shock_sizes(const VarDraws& draws) {
  Matrix sizes(draws.k, draws.count);
  Matrix sds(draws.k, draws.periods);
  for (Index draw = 0; draw < draws.count; ++draw) {
    const double* h = draws.h_at(draw, 0);
    for (Index i = 0; i < sds.size(); ++i) sds(i) = inline_exp(0.5 * h[i]);
    sizes.col(draw) = sds.rowwise().mean();
  }
  return sizes;
}

}  // namespace

Responses::Responses(const VarDraws& draws, const ResponseOptions& options)
    : draws_(draws),
      options_(std::make_shared<const ResponseOptions>(options)),
      average_sizes_(std::make_shared<Matrix>()),
      steps_(std::max(options.horizon, options.restrictions.last_step())),
      impact_(draws.k) {
  require(options.horizon >= 0 && steps_ < 1'000'000, "the horizon must be from 0 to a million");
  for (const Index t : options.dates)
    require(t >= 0 && t < draws.periods, "a date is outside the sample");
  require(options.restrictions.shocks <= draws.k, "there are more shocks than variables");
  for (const Restriction& r : options.restrictions.list) {
    require(r.step >= 0 && r.variable >= 0 && r.variable < draws.k,
            "a restriction is out of range");
  }
  if (options.size == ShockSize::kAverage) *average_sizes_ = average_shock_sizes(draws);
  recursive.resize(draws.k, draws.k * (steps_ + 1));
  other_.resize(draws.k, draws.k * (options.restrictions.last_step() + 1));
}

Index Responses::shocks() const {
  return options_->restrictions.shocks > 0 ? options_->restrictions.shocks : draws_.k;
}

// K is k where that is small, so that a response to all the shocks stays in registers.
template <int K>
void Responses::propagate(Index draw, Index t, bool frozen, Matrix& responses) const {
  using Column = Eigen::Matrix<double, K, 1>;
  const Index k = K == Eigen::Dynamic ? draws_.k : K;
  Column sum(k);
  for (Index step = 1; step < responses.cols() / k; ++step) {
    const Index date = frozen ? t : std::min(t + step, draws_.periods - 1);
    const double* coef = draws_.coef_at(draw, date) + draws_.first_lag;
    for (Index i = 0; i < k; ++i, coef += draws_.regressors) {
      sum.setZero();
      for (Index lag = std::min(step, draws_.lags); lag >= 1; --lag) {
        const double* earlier = responses.data() + (step - lag) * k * k;
        for (Index j = 0; j < k; ++j)
          sum += coef[(lag - 1) * k + j] * Eigen::Map<const Column>(earlier + j * k, k);
      }
      Eigen::Map<Column>(&responses(0, step * k + i), k) = sum;
    }
  }
}

// Carries the impact in the first k columns on to the later steps.
void Responses::respond(Index draw, Index t, bool frozen, Matrix& responses) const {
  const Index k = draws_.k;
  if (k == 3) {
    propagate<3>(draw, t, frozen, responses);
  } else {
    propagate<Eigen::Dynamic>(draw, t, frozen, responses);
  }
  if (options_->cumulative) {
    for (Index i = k * k; i < responses.size(); ++i) responses(i) += responses(i - k * k);
  }
}

bool Responses::compute(Index draw, Index t, Tally& tally) {
  const ResponseOptions& options = *options_;
  const Index k = draws_.k;
  if (options.stable && draws_.is_explosive(draw, t)) {
    ++tally.explosive;
    return false;
  }
  const bool rotates = options.restrictions.shocks > 0;
  const ShockSize size = rotates ? ShockSize::kDate : options.size;
  for (Index j = 0; j < k; ++j) {
    impact_.setZero();
    impact_[j] = 1;
    if (size == ShockSize::kAverage) impact_[j] = (*average_sizes_)(j, draw);
    if (size == ShockSize::kDate) impact_[j] = inline_exp(0.5 * draws_.h_at(draw, t)[j]);
    solve_relations(draws_.a_at(draw, t), k, j, impact_.data());
    recursive.row(j).head(k) = impact_;
  }
  respond(draw, t, options.frozen, recursive);
  return !rotates || rotate(draw, t, tally);
}

// The signs must hold with frozen and with drifting coefficients, so that the shocks are the same
// whichever is asked for. A draw has one stream for all its dates.
bool Responses::rotate(Index draw, Index t, Tally& tally) {
  const ResponseOptions& options = *options_;
  const Index k = draws_.k;
  other_.leftCols(k) = recursive.leftCols(k);
  respond(draw, t, !options.frozen, other_);
  Generator rng(options.restrictions.seed.child(draw));
  if (!find_rotation(rng, options.restrictions, recursive, other_, rotation_, tally)) {
    ++tally.no_rotation;
    return false;
  }
  if (options.size == ShockSize::kAverage) {
    // A shock keeps its direction, and has length 1 in the recursive shocks' average sds.
    const Vector relative = recursive.diagonal().cwiseQuotient(average_sizes_->col(draw));
    for (Index j = 0; j < shocks(); ++j)
      rotation_.col(j) /= rotation_.col(j).cwiseProduct(relative).norm();
  }
  rotated_ = product(rotation_.transpose(), recursive);
  for (const Restriction& r : options.restrictions.list) {
    // These are zero but for rounding.
    if (r.sign == 0 && r.shock >= 0 && r.shock < shocks())
      rotated_(r.shock, r.step * k + r.variable) = 0;
  }
  return true;
}

Slices impulse_responses(const VarDraws& draws, const ResponseOptions& options) {
  Responses responses(draws, options);
  const Index width = (options.horizon + 1) * draws.k * responses.shocks();
  const auto make_function = [=, dates = options.dates]() -> Slices::Function {
    return [responses = responses, &dates, width](Index slice, Index draw, double* out,
                                                  Tally& tally) mutable {
      if (!responses.compute(draw, dates[slice], tally)) return false;
      std::copy_n(responses.identified().data(), width, out);
      return true;
    };
  };
  return {draws.count, static_cast<Index>(options.dates.size()), width, make_function};
}

}  // namespace tvpkit
