// The bootstrap filter's move and weighting, on a model's inline equations.
#pragma once

#include "tvpkit/nonlinear/model.hpp"

namespace tvpkit {

// Moves each of `sources` to period t by its standard normal, and adds the log likelihood of y,
// which may be null, to its log weight. Writes them to `points` and `new_log_weights`.
void move_scalar_particles(const ScalarSystem& system, Index t, const double* y,
                           const Points& sources, const Points& normals, const Array& log_weights,
                           double* points, double* new_log_weights);

}  // namespace tvpkit
