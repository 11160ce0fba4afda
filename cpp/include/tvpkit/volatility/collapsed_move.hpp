// Moves the drift variance of random-walk log variances, and the degrees of their t shocks, almost
// as if the path were integrated out.
//
// For each value of those parameters, a normal approximation turns the path into numbers that are
// nearly standard normal. A move holds those numbers, so the path follows the parameters, and
// Metropolis-Hastings on the true density makes it exact. Four series share the lanes of a vector.
#pragma once

#include <vector>

#include "tvpkit/linear/walk_selection.hpp"

namespace tvpkit {

// `shocks` is T x k, and `h` is k x T. `degrees` is empty for normal shocks. The factors of t
// shocks are integrated out, so they must be drawn next.
void move_with_log_variances(Generator& rng, const std::vector<WalkPrior>& priors,
                             const Matrix& shocks, Matrix& h, Vector& variances, Vector& degrees);

}  // namespace tvpkit
