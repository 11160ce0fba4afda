// A state-space model, as the distributions that it assigns to a batch of states.
// The state of period 0 precedes the sample; periods 1, ..., T are observed.
#pragma once

#include <functional>

#include "tvpkit/random/law.hpp"

namespace tvpkit {

struct ScalarSystem;

// Row i of a batch belongs to period first + i * step.
struct Periods {
  Periods(Index first, Index step = 0) : first(first), step(step) {}
  Index first;
  Index step;
};

class NonlinearModel {
 public:
  NonlinearModel(Index states, Index observations) : states(states), observations(observations) {}
  virtual ~NonlinearModel() = default;

  virtual void presample(Index count, LawSlot& out) const = 0;
  // Of the state of period t, given those of t - 1.
  virtual void transition(Periods t, const Points& previous, LawSlot& out) const = 0;
  virtual void observation(Periods t, const Points& current, LawSlot& out) const = 0;

  // Optional: a transition that looks at y_t, for the guided particle filter.
  virtual void proposal(Index t, const Points& previous, const double* y, LawSlot& out) const;
  // Optional: the supremum over the state of log p(y_t | state), or NaN.
  [[nodiscard]] virtual double observation_bound(Index /*t*/, const double* /*y*/) const {
    return kNaN;
  }

  // Optional: the same model as inline equations.
  [[nodiscard]] virtual const ScalarSystem* scalar_system() const { return nullptr; }

  // How many states to ask about at once: the cost of a call against that of leaving the cache.
  [[nodiscard]] virtual Index batch_size() const { return 1024; }

  const Index states;
  const Index observations;

 protected:
  // For a model that can only answer for one period at a time.
  using OnePeriod = std::function<LawSlot(Index t, const Points& points)>;
  static LawSlot by_period(Periods t, const Points& points, const OnePeriod& law);
};

// Draws periods 1, ..., T of the d x T states and the p x T observations.
void simulate(const NonlinearModel& model, Generator& rng, MatrixSpan states,
              MatrixSpan observations);

// log p(states, y) for each of N paths. `paths` has the N x d points of periods 0, ..., T side by
// side.
Array log_joint(const NonlinearModel& model, const MatrixView& y, const MatrixView& paths);

// Checked access to a model, with the slots and the data of one run.
class ModelView {
 public:
  ModelView(const NonlinearModel& model, const MatrixView& y) : model(model), y_(y) {}

  [[nodiscard]] Index periods() const { return y_.cols(); }
  // y_t, or null where all of it is missing.
  [[nodiscard]] const double* y(Index t) const;

  // Each reference lasts until the next call of the same function.
  const Law& presample(Index count);
  const Law& transition(Periods t, const Points& previous);
  // The same, but throws unless the law has a density.
  const Law& transition_density(Periods t, const Points& previous);
  const Law& observation(Periods t, const Points& current);
  const Law& observation_density(Periods t, const Points& current);

  // out += log p(y_t | each state). `y` may be null.
  void add_likelihood(Index t, const double* y, const Points& current, Array& out);

  const NonlinearModel& model;

 private:
  MatrixView y_;
  LawSlot presample_;
  LawSlot transition_;
  LawSlot observation_;
};

}  // namespace tvpkit
