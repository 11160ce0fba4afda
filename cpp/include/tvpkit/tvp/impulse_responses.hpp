// Time-varying impulse responses (Nakajima 2011, section 5.2), draw by draw.
#pragma once

#include <cstdint>
#include <vector>

#include "tvpkit/tvp/bands.hpp"
#include "tvpkit/tvp/var_draws.hpp"

namespace tvpkit {

enum class ShockSize : std::uint8_t {
  kAverage,  // the mean over all dates of exp(h_jt / 2)
  kDate,     // exp(h_jt / 2) at the date of impact
  kUnit,
};

struct ResponseOptions {
  Index horizon = 0;
  ShockSize size = ShockSize::kAverage;
  // Otherwise step s uses the coefficients of t + s, held at the last date past the sample's end.
  bool frozen = false;
  bool cumulative = false;
};

// Slices (date, shock), each of (horizon + 1, response).
Slices impulse_responses(const VarDraws& draws, const std::vector<Index>& dates,
                         const ResponseOptions& options);

// Slices (date), each the k standard deviations of the reduced-form residuals.
Slices residual_sds(const VarDraws& draws);

}  // namespace tvpkit
