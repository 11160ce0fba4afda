// The models that never call Python. Sections refer to Tanizaki (2000).
#pragma once

#include <memory>

#include "tvpkit/linear/model.hpp"
#include "tvpkit/nonlinear/model.hpp"

namespace tvpkit {

using ModelPointer = std::unique_ptr<NonlinearModel>;

// What the scalar models share. The presample state is N(initial_mean, initial_sd^2).
struct ScalarSettings {
  double initial_mean = 0;
  double initial_sd = 1;
  double state_sd = 1;
  double obs_sd = 1;
  // The input of each period, from period 1, or a single one for all periods.
  Vector inputs = Vector::Zero(1);
};

// a_t = delta a_{t-1} + state_sd u_t, with y_t = input_t + a_t + obs_sd e_t ...
ModelPointer ar1_noise(double delta, const ScalarSettings& settings);
// ... or with y_t = input_t + obs_sd exp(a_t / 2) e_t (2.1.7).
ModelPointer stochastic_volatility(double delta, const ScalarSettings& settings);
// a_t = sqrt(state_sd^2 + delta a_{t-1}^2) u_t, y_t = input_t + a_t + obs_sd e_t (2.1.7).
ModelPointer arch_noise(double delta, const ScalarSettings& settings);
// The nonstationary growth model of section 4.
ModelPointer growth(const ScalarSettings& settings);
// Log permanent consumption (2.1.5): a_t = a_{t-1} + input_t + state_sd u_t, y_t = exp(a_t) +
// obs_sd e_t.
ModelPointer permanent_consumption(const ScalarSettings& settings);

// A linear model with a proper start, which must outlive the result. Its presample is a dummy.
ModelPointer as_nonlinear(const LinearModel& model);

}  // namespace tvpkit
