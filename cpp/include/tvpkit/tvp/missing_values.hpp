#pragma once

#include <vector>

#include "tvpkit/analysis/var_paths.hpp"
#include "tvpkit/random/generator.hpp"

namespace tvpkit {

// Replaces the elements `gaps` of `series` by a joint draw given all the others and the first of
// `parameters`. A value counts both in its own period and as a regressor in the later ones.
// `gaps` rises, lies after the first `lags` columns, and points at finite values.
void draw_missing(Generator& rng, const StoredPaths& parameters, const Matrix& exog,
                  const std::vector<Index>& gaps, Matrix& series);

}  // namespace tvpkit
