#include "tvpkit/sampling/density_samplers.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

Array log_proposal(const Law& proposal, const Points& points) {
  require(proposal.has_density(), "the proposal has a noiseless element, and so no density");
  Array logs = Array::Zero(points.rows());
  proposal.add_log_density(points, logs);
  return logs;
}

Array log_proposal_of_draws(const Law& proposal, const Points& draws) {
  Array logs = log_proposal(proposal, draws);
  for (const double value : logs) {
    if (!(value > -kInfinity))
      throw NumericalError("the proposal's density is 0 or NaN at one of its own draws");
  }
  return logs;
}

void keep_chain_step(const Points& current, Index step, MatrixSpan& out) {
  if (step >= 0) std::copy_n(current.data(), current.size(), &out(0, step));
  heartbeat(1);
}

}  // namespace

Array importance_sample(Generator& rng, const TargetDensity& target, const Law& proposal,
                        Points& out) {
  proposal.sample(rng, out);
  const Array logs = log_proposal_of_draws(proposal, out);
  return target(out) - logs;
}

RejectionCounts rejection_sample(Generator& rng, const TargetDensity& target, const Law& proposal,
                                 double log_bound, Index most_tries, MatrixSpan out) {
  const double rounding = 1e-10 * (1 + std::abs(log_bound));
  RejectionCounts counts;
  const auto goes_on = [&] { return counts.accepted < out.cols() && counts.tried < most_tries; };
  Points candidates;
  while (goes_on()) {
    const Array log_ratios = importance_sample(rng, target, proposal, candidates);
    for (Index i = 0; i < log_ratios.size() && goes_on(); ++i) {
      ++counts.tried;
      if (log_ratios[i] > log_bound + rounding) ++counts.exceeded;
      counts.largest_log_ratio = std::max(counts.largest_log_ratio, log_ratios[i]);
      if (!rng.accept(log_ratios[i] - log_bound)) continue;
      for (Index j = 0; j < out.rows(); ++j) out(j, counts.accepted) = candidates(i, j);
      ++counts.accepted;
    }
    heartbeat();
  }
  return counts;
}

double metropolis_chains(Generator& rng, const TargetDensity& target, const Law& proposal,
                         bool random_walk, Points current, Index burn, MatrixSpan out) {
  // The log target, less the log proposal in an independence chain.
  Array levels = target(current);
  require(levels[0] > -kInfinity, "log_density is minus infinity at start");
  if (!random_walk) levels -= log_proposal(proposal, current);
  require(std::isfinite(levels[0]), "start lies where the proposal has no density");
  Points candidates;
  Array proposed;
  Array asymmetry = Array::Zero(current.rows());
  Index moves = 0;
  for (Index step = -burn; step < out.cols(); ++step) {
    if (random_walk) {
      proposal.sample(rng, candidates);
      asymmetry = log_proposal(proposal, -candidates) - log_proposal_of_draws(proposal, candidates);
      candidates += current;
      proposed = target(candidates);
    } else {
      proposed = importance_sample(rng, target, proposal, candidates);
    }
    for (Index i = 0; i < current.rows(); ++i) {
      if (!rng.accept(proposed[i] - levels[i] + asymmetry[i])) continue;
      for (Index j = 0; j < current.cols(); ++j) current(i, j) = candidates(i, j);
      levels[i] = proposed[i];
      if (step >= 0) ++moves;
    }
    keep_chain_step(current, step, out);
  }
  return static_cast<double>(moves) / static_cast<double>(out.cols() * current.rows());
}

void gibbs_chains(Generator& rng, const BlockConditional& conditional, Index blocks, Points current,
                  Index burn, MatrixSpan out) {
  Points draws;
  for (Index step = -burn; step < out.cols(); ++step) {
    double* next = current.data();
    for (Index block = 0; block < blocks; ++block) {
      conditional(block, current)->sample(rng, draws);
      next = std::copy_n(draws.data(), draws.size(), next);
    }
    keep_chain_step(current, step, out);
  }
}

}  // namespace tvpkit
