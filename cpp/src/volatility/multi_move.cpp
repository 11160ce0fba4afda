#include "tvpkit/volatility/multi_move.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/errors.hpp"

namespace tvpkit {
namespace {

// None of these affects the target distribution, only how often a proposal is accepted.
constexpr double kVariancePerBlock = 4;  // typical block length times the innovation variance
constexpr double kLongestBlock = 300;
constexpr int kMostNewtonSteps = 50;
constexpr double kNewtonTolerance = 0.35;
constexpr double kLongestNewtonStep = 3;
constexpr int kMostProposals = 10;

// Least squares on the logs of the series' mean squares.
double constant_guess(const SquaredShocks& shocks, const VolatilityLaw& law) {
  double guess = 0;
  for (Index i = 0; i < shocks.multiples.size(); ++i) {
    const double sum = shocks.squares.col(i).sum();
    if (!(sum > 0)) return law.initial_mean;
    guess += shocks.multiples[i] * std::log(sum / shocks.observed.sum());
  }
  return guess / shocks.multiples.square().sum();
}

}  // namespace

// The log prior of the block is -h' K h / 2 + first_pull h_1 + last_pull h_size, where K has
// `diagonal` on its diagonal, changed at the two ends, and -coupling beside it.
struct MultiMoveSampler::Conditional {
  const SquaredShocks& shocks;
  Index begin;
  Index size;
  double coupling;
  double diagonal;
  double first_extra = 0;
  double last_extra = 0;
  double first_pull = 0;
  double last_pull = 0;
  // The search for the mode starts on the line between these.
  double first_guess = 0;
  double last_guess = 0;
};

void MultiMoveSampler::update(Generator& rng, const SquaredShocks& shocks, const VolatilityLaw& law,
                              Array& h) {
  const Index periods = h.size();
  for (Array* work : {&expansion_, &mean_, &inverse_pivots_, &proposal_}) {
    work->resize(periods);
  }
  reshape(terms_, periods, shocks.multiples.size());
  const double precision = 1 / law.variance;
  const double coupling = law.persistence * precision;

  // The approximation's error grows with length times variance. The odd sweep of short blocks
  // frees a path that lies far out in the tail of the long blocks' proposals.
  double length = std::clamp(kVariancePerBlock * precision, 2.0, kLongestBlock);
  if (rng.uniform() < 0.125) length = std::pow(length, rng.uniform());
  const auto knots = static_cast<Index>(static_cast<double>(periods) / length + rng.uniform());
  const double pitch = static_cast<double>(periods) / static_cast<double>(knots + 2);

  for (Index i = 1, begin = 0; begin < periods; ++i) {
    const Index end =
        i > knots ? periods : static_cast<Index>(pitch * (static_cast<double>(i) + rng.uniform()));
    if (end == begin) continue;
    Conditional block{shocks, begin, end - begin, coupling, precision + law.persistence * coupling};
    if (begin > 0) {
      block.first_pull = coupling * h[begin - 1];
      block.first_guess = h[begin - 1];
    } else {
      block.first_extra = 1 / law.initial_variance - precision;
      block.first_pull = law.initial_mean / law.initial_variance;
    }
    if (end < periods) {
      block.last_pull = coupling * h[end];
      block.last_guess = h[end];
      if (begin == 0) block.first_guess = block.last_guess;
    } else {
      block.last_extra = -law.persistence * coupling;
      if (begin == 0) block.first_guess = constant_guess(shocks, law);
      block.last_guess = block.first_guess;
    }
    update_block(rng, block, &h[begin]);
    begin = end;
  }
}

void MultiMoveSampler::start(Generator& rng, const SquaredShocks& shocks, const VolatilityLaw& law,
                             Array& h) {
  starting_ = true;
  update(rng, shocks, law, h);
  update(rng, shocks, law, h);
  starting_ = false;
}

// Newton's method towards the mode, in precisions, so that a zero shock needs no offset. It must
// not start from the block's current values: the proposal would then depend on them.
void MultiMoveSampler::approximate(const Conditional& block) {
  const Index size = block.size;
  double* point = expansion_.data();
  const double* observed = &block.shocks.observed[block.begin];
  double* mean = mean_.data();
  double* inverse_pivots = inverse_pivots_.data();
  const double slope = (block.last_guess - block.first_guess) / static_cast<double>(size + 1);
  for (int i = 0; i < static_cast<int>(size); ++i) point[i] = block.first_guess + slope * (i + 1);

  for (int step = 1;; ++step) {
    // The tridiagonal system: its diagonal in `inverse_pivots`, its right-hand side in `mean`.
    std::fill_n(inverse_pivots, size, block.diagonal);
    std::fill_n(mean, size, 0.0);
    for (Index series = 0; series < terms_.cols(); ++series) {
      const double v = block.shocks.multiples[series];
      const double* squares = &block.shocks.squares(block.begin, series);
      double* terms = &terms_(0, series);
#pragma omp simd
      for (Index i = 0; i < size; ++i) {
        terms[i] = 0.5 * standardise(squares[i], v * point[i]);
        inverse_pivots[i] += v * v * terms[i];
        mean[i] += v * (terms[i] * (1 + v * point[i]) - 0.5 * observed[i]);
      }
    }
    inverse_pivots[0] += block.first_extra;
    inverse_pivots[size - 1] += block.last_extra;
    mean[0] += block.first_pull;
    mean[size - 1] += block.last_pull;

    const double coupling = block.coupling;
    double inverse_pivot = 0;
    double solved = 0;
    for (Index i = 0; i < size; ++i) {
      inverse_pivot = 1 / (inverse_pivots[i] - coupling * coupling * inverse_pivot);
      solved = (mean[i] + coupling * solved) * inverse_pivot;
      inverse_pivots[i] = inverse_pivot;
      mean[i] = solved;
    }
    double longest = std::abs(solved - point[size - 1]);
    for (Index i = size - 2; i >= 0; --i) {
      solved = mean[i] + (coupling * inverse_pivots[i]) * solved;
      mean[i] = solved;
      longest = std::max(longest, std::abs(solved - point[i]));
    }
    if (!std::isfinite(solved) || !(inverse_pivot > 0)) {
      throw NumericalError("the log variances have no finite mode in the block that starts" +
                           in_period(block.begin) + " of the sample");
    }
    if (longest < kNewtonTolerance || step == kMostNewtonSteps) return;
    const double damping = std::min(1.0, kLongestNewtonStep / longest);
    for (Index i = 0; i < size; ++i) point[i] += damping * (mean[i] - point[i]);
  }
}

// The log likelihood at h less its second-order expansion.
double MultiMoveSampler::log_excess(const Conditional& block, const double* h) const {
  double sum = 0;
  for (Index series = 0; series < terms_.cols(); ++series) {
    const double v = block.shocks.multiples[series];
    const double* terms = &terms_(0, series);
#pragma omp simd reduction(+ : sum)
    for (Index i = 0; i < block.size; ++i) {
      const double gap = v * (h[i] - expansion_[i]);
      sum += terms[i] * (1 - gap + 0.5 * gap * gap - inline_exp(-gap));
    }
  }
  return sum;
}

// Acceptance-rejection Metropolis-Hastings (Tierney 1994). The chance of running out of
// proposals does not depend on h, so staying put in that case keeps the step exact.
void MultiMoveSampler::update_block(Generator& rng, const Conditional& block, double* h) {
  approximate(block);
  double* proposal = proposal_.data();
  for (int tries = 0; tries < kMostProposals; ++tries) {
    rng.fill_normal(proposal, block.size);
#pragma omp simd
    for (Index i = 0; i < block.size; ++i) proposal[i] *= std::sqrt(inverse_pivots_[i]);
    double noise = 0;
    for (Index i = block.size - 1; i >= 0; --i) {
      noise = proposal[i] + (block.coupling * inverse_pivots_[i]) * noise;
      proposal[i] = mean_[i] + noise;
    }
    const double excess = log_excess(block, proposal);
    if (!rng.accept(excess)) continue;
    if (starting_ || rng.accept(std::max(excess, 0.0) - std::max(log_excess(block, h), 0.0))) {
      std::copy_n(proposal, block.size, h);
    }
    return;
  }
}

}  // namespace tvpkit
