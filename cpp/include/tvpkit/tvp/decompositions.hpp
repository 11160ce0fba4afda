// What else each draw of a TVP-VAR implies, date by date.
#pragma once

#include <cstdint>

#include "tvpkit/tvp/impulse_responses.hpp"

namespace tvpkit {

// Slices (date), each of (step, response, shock): the shares of the variance of the error in a
// forecast 1, ..., horizon + 1 steps ahead. Generalised shares (Pesaran and Shin 1998) are scaled
// to sum to one.
Slices variance_shares(const VarDraws& draws, const ResponseOptions& options, bool generalised);

// Slices (date) of Diebold and Yilmaz's measures from the last step's shares, in percent: the total
// (1), to (k), from (k), net (k), the shares (response, shock) and their net values (the same).
Slices connectedness(const VarDraws& draws, const ResponseOptions& options, bool generalised);

// Slices (shock), each of (time, variable). The last slice is the path with no shocks at all.
Slices historical_decomposition(const VarDraws& draws, const VarSample& sample);

enum class ResidualMoment : std::uint8_t { kSd, kCovariance, kCorrelation };
// Slices (date), each of (variable) or (variable, variable).
Slices residual_moments(const VarDraws& draws, const std::vector<Index>& dates,
                        ResidualMoment moment);

// Slices (date), each the largest root, or else 1 for an explosive draw and 0 for a stable one.
Slices roots(const VarDraws& draws, const std::vector<Index>& dates, bool explosive_only);

}  // namespace tvpkit
