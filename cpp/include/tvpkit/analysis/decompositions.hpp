// What else each draw of a VAR implies, date by date.
#pragma once

#include <cstdint>

#include "tvpkit/analysis/impulse_responses.hpp"

namespace tvpkit {

// Slices (date), each of (step, response, shock): the shares of the variance of the error in a
// forecast 1, ..., horizon + 1 steps ahead. Generalised shares (Pesaran and Shin 1998) are scaled
// to sum to one.
Slices variance_shares(const VarPaths& paths, const std::vector<Index>& dates,
                       const ResponseOptions& options, bool generalised);

// Slices (shock), each of (time, variable). The shocks that are not identified, if any, follow as
// one slice. The last is the path with no shocks at all. A draw must be identified at every date.
Slices historical_decomposition(const VarPaths& paths, const VarSample& sample,
                                const ResponseOptions& options);

enum class VarFeature : std::uint8_t {
  kCoefficients,         // (equation, regressor)
  kShockSd,              // (variable), of the recursive shocks
  kRelations,            // (pair): A^-1 below its diagonal
  kResidualSd,           // (variable)
  kResidualCovariance,   // (variable, variable)
  kResidualCorrelation,  // (variable, variable)
  kLargestRoot,
  kExplosive,  // 1 or 0
};
// Slices (date).
Slices features(const VarPaths& paths, const std::vector<Index>& dates, VarFeature feature);

}  // namespace tvpkit
