#include "tvpkit/nonlinear/model.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/random/families.hpp"

namespace tvpkit {

void NonlinearModel::proposal(Index /*t*/, const Points& /*previous*/, const double* /*y*/,
                              LawSlot& /*out*/) const {
  throw std::invalid_argument("a guided filter needs a model that defines proposal(t, prev, y)");
}

LawSlot NonlinearModel::by_period(Periods t, const Points& points, const OnePeriod& law) {
  if (t.step == 0) return law(t.first, points);
  std::vector<LawSlot> laws;
  laws.reserve(points.rows());
  for (Index i = 0; i < points.rows(); ++i)
    laws.push_back(law(t.first + i * t.step, points.row(i)));
  return stacked_laws(std::move(laws));
}

void simulate(const NonlinearModel& model, Generator& rng, MatrixSpan states,
              MatrixSpan observations) {
  ModelView view(model, MatrixView(nullptr, 0, 0));
  Points state;
  Points value;
  view.presample(1).sample(rng, state);
  for (Index t = 1; t <= states.cols(); ++t) {
    view.transition(t, state).sample(rng, state);
    view.observation(t, state).sample(rng, value);
    if (!state.allFinite() || !value.allFinite()) {
      throw NumericalError("the simulated series overflows" + in_period(t - 1));
    }
    states.col(t - 1) = state.transpose();
    observations.col(t - 1) = value.transpose();
    if (t % 256 == 0) heartbeat();
  }
}

Array log_joint(const NonlinearModel& model, const MatrixView& y, const MatrixView& paths) {
  ModelView view(model, y);
  Array sum = Array::Zero(paths.rows());
  Points previous = paths.leftCols(model.states);
  Points current;
  const Law& start = view.presample(sum.size());
  if (start.has_density()) start.add_log_density(previous, sum);
  for (Index t = 1; t <= view.periods(); ++t) {
    current = paths.middleCols(t * model.states, model.states);
    view.transition_density(t, previous).add_log_density(current, sum);
    view.add_likelihood(t, view.y(t), current, sum);
    previous.swap(current);
  }
  return sum;
}

const double* ModelView::y(Index t) const {
  const double* values = y_.col(t - 1).data();
  return std::all_of(values, values + y_.rows(), [](double x) { return std::isnan(x); }) ? nullptr
                                                                                         : values;
}

const Law& ModelView::presample(Index count) {
  model.presample(count, presample_);
  return *presample_;
}

const Law& ModelView::transition(Periods t, const Points& previous) {
  model.transition(t, previous, transition_);
  return *transition_;
}

const Law& ModelView::transition_density(Periods t, const Points& previous) {
  if (!transition(t, previous).has_density()) {
    throw std::invalid_argument(
        "this needs the density of the transition, which has a noiseless element" +
        in_period(t.first - 1) +
        ". The filter of method='particle' does not, nor its smoother='genealogy', nor "
        "method='ekf'");
  }
  return *transition_;
}

const Law& ModelView::observation(Periods t, const Points& current) {
  model.observation(t, current, observation_);
  return *observation_;
}

const Law& ModelView::observation_density(Periods t, const Points& current) {
  if (!observation(t, current).has_density()) {
    throw std::invalid_argument(
        "this needs the density of the observation, which has a noiseless element" +
        in_period(t.first - 1) + ". method='ekf' does not");
  }
  return *observation_;
}

void ModelView::add_likelihood(Index t, const double* y, const Points& current, Array& out) {
  if (y != nullptr) observation_density(t, current).add_log_density(y, out);
}

}  // namespace tvpkit
