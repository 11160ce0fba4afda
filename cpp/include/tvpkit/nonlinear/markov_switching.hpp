// The Markov switching model (Tanizaki 2000, 2.1.6), whose state is a regime 0, ..., K - 1.
#pragma once

#include <memory>

#include "tvpkit/nonlinear/model.hpp"

namespace tvpkit {

// y_t = input_t + means[regime] + sds[regime] e_t.
struct RegimeSettings {
  Matrix transition;  // column i is the distribution of the regime that follows i
  Vector initial;     // of period 0
  Vector means;
  Vector sds;
  Vector inputs;  // of each period, from period 1, or a single one for all periods
};

std::unique_ptr<NonlinearModel> markov_switching(RegimeSettings settings);

// Hamilton's recursions, in logs, for any model of K regimes. Writes the K x T probabilities given
// the data up to `steps_ahead` periods earlier, or given all of them where that is negative.
// Returns the log likelihood.
double regime_probabilities(const NonlinearModel& model, const MatrixView& y, Index steps_ahead,
                            MatrixSpan probabilities);

}  // namespace tvpkit
