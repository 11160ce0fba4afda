// Computing a quantity draw by draw and reducing it to quantiles, in bounded memory.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tvpkit/parallel.hpp"

namespace tvpkit {

// The quantity comes in independent slices (a date, say) of `width` numbers each.
struct Slices {
  Index draws;
  Index count;
  Index width;
  // Writes one slice of one draw.
  using Function = std::function<void(Index slice, Index draw, double* out)>;
  // Called once a slice, so that the function can own its workspace.
  std::function<Function()> make_function;
};

// Writes (quantile, slice, width), or (draw, slice, width) where no quantiles are asked for.
// A thread holds all the draws of one slice at a time. A heartbeat step is a slice.
void compute_bands(const Slices& slices, const std::optional<std::vector<double>>& quantiles,
                   const Execution& execution, double* out);

}  // namespace tvpkit
