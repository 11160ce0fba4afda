// Quantities made from another's slices, within each draw.
#pragma once

#include <vector>

#include "tvpkit/analysis/bands.hpp"

namespace tvpkit {

// `shock` is to move `variable` by `amount` on impact.
struct Scaling {
  Index shock;
  Index variable;
  double amount;
};

// From responses by (step, k variables, shock), those by (step, variable, scaling). With
// `by_last`, the last slice is not returned: its impact sets one factor for all the others.
Slices scaled_responses(const Slices& responses, Index k, Index shocks,
                        const std::vector<Scaling>& scalings, bool by_last);

// A slice for each run of `lengths` slices: their mean. A draw must have all of them.
Slices span_means(const Slices& slices, const std::vector<Index>& lengths);

}  // namespace tvpkit
