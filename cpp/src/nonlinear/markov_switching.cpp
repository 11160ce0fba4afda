#include "tvpkit/nonlinear/markov_switching.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/random/families.hpp"
#include "tvpkit/random/normal_law.hpp"

namespace tvpkit {
namespace {

class MarkovSwitching final : public NonlinearModel {
 public:
  explicit MarkovSwitching(RegimeSettings settings)
      : NonlinearModel(1, 1), settings_(std::move(settings)), log_sds_(settings_.sds) {
    for (double& value : log_sds_) value = std::log(value);
  }
  void presample(Index count, LawSlot& out) const override {
    out = categorical_law(count, settings_.initial);
  }
  void transition(Periods /*t*/, const Points& previous, LawSlot& out) const override {
    Matrix next(regimes(), previous.rows());
    for (Index i = 0; i < previous.rows(); ++i)
      std::copy_n(&settings_.transition(0, regime(previous(i, 0))), regimes(), &next(0, i));
    out = categorical_law(previous.rows(), std::move(next));
  }
  void observation(Periods t, const Points& current, LawSlot& out) const override {
    auto& law = refill<NormalLaw>(out);
    law.means.resize(current.rows(), 1);
    Matrix& log_sds = law.edit_log_sds(current.rows());
    for (Index i = 0; i < current.rows(); ++i) {
      const Index k = regime(current(i, 0));
      law.means(i, 0) = settings_.means[k] + input(t.first + i * t.step);
      log_sds(i, 0) = log_sds_[k];
    }
  }
  [[nodiscard]] double observation_bound(Index t, const double* y) const override {
    double best = -kInfinity;
    for (Index k = 0; k < regimes(); ++k) {
      const double z = (*y - input(t) - settings_.means[k]) / settings_.sds[k];
      best = std::max(best, -0.5 * z * z - log_sds_[k] - kHalfLogTwoPi);
    }
    return best;
  }

 private:
  [[nodiscard]] Index regimes() const { return log_sds_.size(); }
  [[nodiscard]] Index regime(double state) const {
    require(state >= 0 && state < static_cast<double>(regimes()) && state == std::floor(state),
            "this proposal draws states that are not regimes; use the default one");
    return static_cast<Index>(state);
  }
  [[nodiscard]] double input(Index t) const {
    const Index count = settings_.inputs.size();
    if (count > 1 && t > count)
      throw std::invalid_argument("the model's exogenous inputs end" + in_period(count - 1));
    return settings_.inputs[count == 1 ? 0 : t - 1];
  }
  RegimeSettings settings_;
  Vector log_sds_;
};

double log_sum_over_regimes(const Array& logs) {
  const double top = *std::max_element(logs.begin(), logs.end());
  if (top == -kInfinity) return top;
  double sum = 0;
  for (const double value : logs) sum += std::exp(value - top);
  return top + std::log(sum);
}

// The steps of the recursions, on the logs of K values.
class RegimeSteps {
 public:
  RegimeSteps(const NonlinearModel& model, const MatrixView& y, Index count)
      : view_(model, y), regimes_(count, 1), moves_(count, count), terms_(count) {
    for (Index k = 0; k < count; ++k) regimes_(k, 0) = static_cast<double>(k);
  }
  void start(Array& logs) {
    logs.setZero(terms_.size());
    view_.presample(logs.size()).add_log_density(regimes_, logs);
  }
  // From period t - 1 to t, or backwards from t to t - 1.
  void move(Index t, bool forwards, Array& logs) {
    const Law& law = view_.transition_density(t, regimes_);
    for (Index j = 0; j < logs.size(); ++j) {
      terms_.setZero();
      law.add_log_density(&regimes_(j, 0), terms_);
      for (Index i = 0; i < logs.size(); ++i) {
        if (forwards) moves_(i, j) = terms_[i] + logs[i];
        if (!forwards) moves_(j, i) = terms_[i] + logs[j];
      }
    }
    for (Index k = 0; k < logs.size(); ++k) {
      std::copy_n(&moves_(0, k), logs.size(), terms_.data());
      logs[k] = log_sum_over_regimes(terms_);
    }
    if (t % 256 == 0) heartbeat();
  }
  // Multiplies by the density of y_t and normalises. Returns the log of the divisor.
  double observe(Index t, Array& logs) {
    terms_.setZero();
    view_.add_likelihood(t, view_.y(t), regimes_, terms_);
    // Far in a tail, the densities would otherwise round the probabilities away.
    const double top = *std::max_element(terms_.begin(), terms_.end());
    logs += terms_ - top;
    return top + normalise(t, logs);
  }
  static double normalise(Index t, Array& logs) {
    const double sum = log_sum_over_regimes(logs);
    if (!std::isfinite(sum))
      throw NumericalError("no regime gives y a positive, finite density" + in_period(t - 1));
    logs -= sum;
    return sum;
  }

 private:
  ModelView view_;
  Points regimes_;
  Matrix moves_;
  Array terms_;
};

}  // namespace

std::unique_ptr<NonlinearModel> markov_switching(RegimeSettings settings) {
  return std::make_unique<MarkovSwitching>(std::move(settings));
}

double regime_probabilities(const NonlinearModel& model, const MatrixView& y, Index steps_ahead,
                            MatrixSpan probabilities) {
  const Index count = probabilities.rows();
  const Index periods = y.cols();
  RegimeSteps steps(model, y, count);
  Matrix filtered(count, periods + 1);
  Array logs;
  steps.start(logs);
  std::copy_n(logs.data(), count, filtered.data());
  double loglike = 0;
  for (Index t = 1; t <= periods; ++t) {
    steps.move(t, true, logs);
    loglike += steps.observe(t, logs);
    std::copy_n(logs.data(), count, &filtered(0, t));
  }
  Array later = Array::Zero(count);  // p(the data after t | regime), up to a factor
  for (Index t = periods; t >= 1; --t) {
    const Index known = std::clamp<Index>(t - steps_ahead, 0, t);
    std::copy_n(&filtered(0, known), count, logs.data());
    for (Index s = known + 1; s <= t; ++s) steps.move(s, true, logs);
    if (steps_ahead < 0) {
      logs += later;
      RegimeSteps::normalise(t, logs);
      steps.observe(t, later);
      steps.move(t, false, later);
    }
    for (Index k = 0; k < count; ++k) probabilities(k, t - 1) = std::exp(logs[k]);
  }
  return loglike;
}

}  // namespace tvpkit
