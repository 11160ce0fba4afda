// One period's Metropolis-Hastings chain of the quasi-filter, which chooses among given proposals.
//
// The chain takes the rows in interleaved stretches: 0, 16, 32, ..., then 1, 17, 33, ..., and any
// remainder last. The stretches can then be run side by side.
#pragma once

#include "tvpkit/nonlinear/gaussian_proposal.hpp"
#include "tvpkit/sampling/resampling.hpp"

namespace tvpkit {

inline constexpr Index kQuasiStretches = 16;

// At row i, proposal j has the log weight
//   own_j + log p(proposal_j | earlier_i) + log p(later_i | proposal_j).
// Either of the last two terms is left out where its law is null.
struct QuasiTarget {
  const Points& proposals;
  const Array& own;
  const Law* from_earlier;
  const Law* to_later;
  const Points* later;
};

// The rows of `count` in the order in which the chain takes them.
Indices quasi_order(Index count);

// Writes the chain's state at each row, and returns its number of moves. `margins` are standard
// exponential draws, and are overwritten.
Index run_quasi_chain(const QuasiTarget& target, Array& margins, Points& out);

// What the chain of period t is given, for a scalar state. `y` is null where it is missing, `later`
// in the filter, and `guide` where the transition is the proposal. The last two are not both null.
struct QuasiPeriod {
  Index t;
  const double* y;
  const double* earlier;
  const double* later;
  const GaussianProposal* guide;
};

// The same chain, on a model's inline equations. It turns standard `normals` into the proposals,
// and leaves their `heights`, which are minus infinity where the likelihood is zero.
Index run_scalar_quasi(const ScalarSystem& system, const QuasiPeriod& period, Points& normals,
                       Array& heights, const Array& margins, Points& out);

}  // namespace tvpkit
