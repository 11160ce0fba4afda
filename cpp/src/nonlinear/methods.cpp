#include "tvpkit/nonlinear/methods.hpp"

#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/transition_kernel.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {

Method::Method(const NonlinearModel& model, const MatrixView& y, MethodOptions options,
               const Seed& seed)
    : view_(model, y), options_(std::move(options)), seed_(seed), rng_(seed.child(0)) {
  require(options_.size > options_.burn && options_.burn >= 0 && options_.tries > 0 &&
              options_.particles > 1,
          "size must exceed burn, with at least one try and two particles");
}

void Method::start(Cloud& cloud) {
  view_.presample(options_.size).sample(rng_, cloud.points);
  cloud.weigh_equally(options_.burn);
}

// Each period has a stream of its own, so that runs at nearby parameters share their noise.
void Method::run_filter(const Sink& sink) {
  Cloud previous;
  Cloud next;
  start(previous);
  sink(0, previous);
  for (Index t = 1; t <= view_.periods(); ++t) {
    rng_ = Generator(seed_.child(t));
    report_.loglike += step(t, view_.y(t), previous, next);
    std::swap(previous, next);
    if (filtered_) filtered_(t, previous);
    sink(t, previous);
    heartbeat(1);
  }
}

Report Method::filter(Index steps_ahead, const Sink& sink) {
  run_filter([&](Index origin, const Cloud& cloud) {
    if (steps_ahead == 0) return sink(origin, cloud);
    if (origin > 0 && steps_ahead > view_.periods() - origin) return;
    looking_ahead_ = true;
    Cloud previous = cloud;
    Cloud next;
    for (Index ahead = 1; ahead <= std::min(steps_ahead, view_.periods()); ++ahead) {
      step(origin + ahead, nullptr, previous, next);
      std::swap(previous, next);
      if (origin == 0 || ahead == steps_ahead) sink(origin + ahead, previous);
    }
    looking_ahead_ = false;
  });
  return report_;
}

Report Method::smooth(const Sink& sink, const Sink& filtered) {
  filtered_ = filtered;
  run_smoother(sink);
  return report_;
}

Report Method::smooth_moments(const MomentSeries& out, const Sink& filtered) {
  return smooth(moment_sink(out), filtered);
}

std::vector<Cloud> Method::filter_history() {
  std::vector<Cloud> history;
  history.reserve(view_.periods() + 1);
  run_filter([&](Index /*t*/, const Cloud& cloud) { history.push_back(cloud); });
  return history;
}

void Method::propagate(Index t, const Cloud& previous, Cloud& next) {
  view_.transition(t, previous.points).sample(rng_, next.points);
  next.weights = previous.weights;
  next.log_weights = previous.log_weights;
}

void Method::integrate_transition(const Law& transition, const Cloud& previous,
                                  const Array& log_volumes, Cloud& next, Index t) {
  const Matrix targets = next.points.transpose();
  TransitionKernel kernel(transition, previous.log_weights);
  Indices possible;
  possible.reserve(targets.cols());
  Array sums(targets.cols());
  next.log_weights.resize(targets.cols());
  const Index tracked = previous.edge_shares.size();
  next.edge_shares.setZero(tracked > 0 ? targets.cols() : 0);
  for (Index j = 0; j < targets.cols(); ++j) {
    const ScaledSum density = kernel(&targets(0, j));
    if (density.sum == 0) continue;
    const auto kept = static_cast<Index>(possible.size());
    sums[kept] = density.sum;
    // A NaN sum is passed on, for normalise() to report.
    next.log_weights[kept] = density.log_scale + log_volumes[j] + 0 * density.sum;
    if (tracked > 0) next.edge_shares[kept] = kernel.weigh(previous.edge_shares) / density.sum;
    possible.push_back(j);
  }
  for (Index j = 0; j < static_cast<Index>(possible.size()); ++j)
    next.log_weights[j] += positive_log(sums[j]);
  if (possible.empty())
    throw NumericalError("the state can reach none of the points" + in_period(t - 1));
  if (static_cast<Index>(possible.size()) == targets.cols()) return;
  gather(targets.transpose(), possible, next.points);
  next.log_weights.conservativeResize(next.size());
  if (tracked > 0) next.edge_shares.conservativeResize(next.size());
}

// Each smoothed point of t + 1 shares its weight among the points that can have led to it.
void Method::run_smoother(const Sink& sink) {
  std::vector<Cloud> history = filter_history();
  sink(view_.periods(), history.back());
  for (Index t = view_.periods() - 1; t >= 1; --t) {
    Cloud& cloud = history[t];
    const Array& later_weights = history[t + 1].weights;
    const Matrix targets = history[t + 1].points.transpose();
    TransitionKernel kernel(view_.transition_density(t + 1, cloud.points), cloud.log_weights);
    cloud.weights.setZero();
    for (Index j = 0; j < targets.cols(); ++j) {
      // So little cannot change a sum of weights in double precision.
      if (later_weights[j] < 1e-25) continue;
      const double sum = kernel(&targets(0, j)).sum;
      if (!(sum > 0)) throw NumericalError("a draw has no transition density" + in_period(t));
      kernel.add_terms(later_weights[j] / sum, cloud.weights);
    }
    note("smoother_ess", t, cloud.effective_size());
    sink(t, cloud);
    heartbeat(1);
  }
}

void Method::note(const char* name, Index t, double value) {
  if (looking_ahead_) return;
  Array& series = report_.health[name];
  if (series.size() == 0) series.setConstant(view_.periods(), kNaN);
  series[t - 1] = value;
}

}  // namespace tvpkit
