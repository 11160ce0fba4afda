// The two-filter smoother of Cooley and Wall (1976), in square-root form. One information filter
// runs forward and another backward, each from no information, and a period's two are added.
//
// The state noise may be singular. The transition, the covariance of the observed errors and that
// of a proper start must be invertible; std::invalid_argument says which is not.
#pragma once

#include "tvpkit/linear/moments.hpp"

namespace tvpkit {

// Returns the log likelihood of the p x T `y`.
double smooth_information(const LinearModel& model, const MatrixView& y,
                          const MomentSeries& states);

}  // namespace tvpkit
