// One period's Metropolis-Hastings chain of the quasi-filter, which chooses among given proposals.
//
// The chain takes the rows in interleaved stretches: 0, 16, 32, ..., then 1, 17, 33, ..., and any
// remainder last. The stretches can then be run side by side.
#pragma once

#include "tvpkit/random/law.hpp"
#include "tvpkit/sampling/resampling.hpp"

namespace tvpkit {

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

}  // namespace tvpkit
