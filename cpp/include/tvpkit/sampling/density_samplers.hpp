// The samplers of Tanizaki (2000, Appendix B), on any density.
#pragma once

#include <functional>

#include "tvpkit/random/law.hpp"

namespace tvpkit {

// The log density of each of N points, up to a constant. Minus infinity outside its support.
using TargetDensity = std::function<Array(const Points&)>;

// Draws a batch from `proposal`, and returns log(target / proposal) at each point.
Array importance_sample(Generator& rng, const TargetDensity& target, const Law& proposal,
                        Points& out);

struct RejectionCounts {
  Index accepted = 0;
  Index tried = 0;
  Index exceeded = 0;
  double largest_log_ratio = -kInfinity;
};
// Fills the d x N `out`, unless `most_tries` candidates do not suffice.
RejectionCounts rejection_sample(Generator& rng, const TargetDensity& target, const Law& proposal,
                                 double log_bound, Index most_tries, MatrixSpan out);

// The chains below advance together, one in each row of `current`. Each column of `out` gets a
// copy of `current`, after `burn` steps that are not kept.

// `proposal` is that of the step in a random walk, and otherwise that of the point. Returns the
// share of the kept steps that moved.
double metropolis_chains(Generator& rng, const TargetDensity& target, const Law& proposal,
                         bool random_walk, Points current, Index burn, MatrixSpan out);

// The law of one of the `blocks` runs of adjacent columns, given the others.
using BlockConditional = std::function<LawSlot(Index block, const Points& current)>;
void gibbs_chains(Generator& rng, const BlockConditional& conditional, Index blocks, Points current,
                  Index burn, MatrixSpan out);

}  // namespace tvpkit
