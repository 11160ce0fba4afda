// A_t is unit lower triangular; its free elements are stored by rows.
#pragma once

#include "tvpkit/types.hpp"

namespace tvpkit {

// Where element (row, 0) is stored. pairs_before(k) is the number of free elements.
inline Index pairs_before(Index row) { return row * (row - 1) / 2; }

// Solves A x = b in place, for a b of length k that is zero before element `first`.
inline void solve_relations(const double* a, Index k, Index first, double* b) {
  for (Index i = first + 1; i < k; ++i) {
    const double* row = a + pairs_before(i);
    for (Index j = first; j < i; ++j) b[i] -= row[j] * b[j];
  }
}

}  // namespace tvpkit
