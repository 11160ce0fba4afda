// The rejection-sampling filter and smoother (section 3.4), with the transition as the proposal.
//
// The weights of the mixtures (40) and (45) come from pilot draws: one from each source as in
// (48), or N for the full weights. A source is chosen by choosing one of its pilots, which is then
// itself a draw from the target. Where the tries run out, Metropolis-Hastings starts from it.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "tvpkit/blend.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/methods.hpp"
#include "tvpkit/nonlinear/transition_kernel.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

constexpr int kFallbackMoves = 5;
constexpr int kSearchRounds = 12;
constexpr Index kSearchPoints = 32;
// A draw exceeds the bound if its log density is above it by more than this.
constexpr double kBoundSlack = 1e-6;

class Rejection final : public Method {
 public:
  using Method::Method;

 private:
  // The density p(y | z) p(later_j | z) p(z | source_j) for each draw j; `later` may be null.
  struct Targets {
    Index t;
    const double* y;
    const Points* later;
    Points sources;
    double log_bound;
  };

  double step(Index t, const double* y, const Cloud& previous, Cloud& next) override {
    if (y == nullptr) {
      propagate(t, previous, next);
      return 0;
    }
    Targets targets{t, y, nullptr, {}, draw_pilots(t, y, previous)};
    const double loglike = pilots_.normalise(t) - std::log(pilots_.size());
    note("ess", t, pilots_.effective_size());
    Indices chosen;
    resample(rng_, options_.resampling, pilots_.weights, options_.size, chosen);
    draw(targets, previous, chosen, next);
    return loglike;
  }

  void run_smoother(const Sink& sink) override {
    std::vector<Cloud> history = filter_history();
    sink(view_.periods(), history.back());
    for (Index t = view_.periods() - 1; t >= 1; --t) {
      const Points& later = history[t + 1].points;
      Targets targets{t, view_.y(t), &later, {}, draw_pilots(t, view_.y(t), history[t - 1])};
      const Law& transition = view_.transition_density(t + 1, pilots_.points);
      const double peak = transition.common_peak();
      TransitionKernel kernel(transition, pilots_.log_weights);
      Indices chosen(options_.size);
      const Matrix points = later.transpose();
      for (Index j = 0; j < options_.size; ++j) {
        const double sum = kernel(&points(0, j)).sum;
        if (!(sum > 0))
          throw NumericalError("no draw leads to a smoothed draw" + in_period(t) + "; raise size");
        chosen[j] = kernel.draw_source(rng_, sum);
      }
      targets.log_bound += std::isnan(peak) ? highest_density(transition, points) : peak;
      draw(targets, history[t - 1], chosen, history[t]);
      sink(t, history[t]);
      heartbeat(1);
    }
  }

  // The highest of N^2 log densities, raised to cover those that were not seen.
  static double highest_density(const Law& transition, const Matrix& points) {
    double highest = -kInfinity;
    Array densities;
    for (Index j = 0; j < points.cols(); ++j) {
      densities.setZero(transition.size());
      transition.add_log_density(&points(0, j), densities);
      highest = std::max(highest, densities.maxCoeff());
      if (densities.size() > 2000) heartbeat();
    }
    return highest + std::log(2.0);
  }

  // Leaves the pilots with their log likelihoods, and returns the log supremum of the likelihood.
  double draw_pilots(Index t, const double* y, const Cloud& previous) {
    if (options_.full_weights) gathered_ = previous.points.replicate(options_.size, 1);
    view_.transition(t, options_.full_weights ? gathered_ : previous.points)
        .sample(rng_, pilots_.points);
    pilots_.log_weights.setZero(pilots_.size());
    if (y == nullptr) return 0;
    const Law& law = view_.observation_density(t, pilots_.points);
    law.add_log_density(y, pilots_.log_weights);
    const double given = view_.model.observation_bound(t, y);
    if (!std::isnan(given)) return given;
    const double peak = law.common_peak();
    return std::isnan(peak) || VectorView(y, law.dimension()).hasNaN() ? search_bound(t, y) : peak;
  }

  // A random search around the best pilot, on ever finer scales.
  double search_bound(Index t, const double* y) {
    Index index = 0;
    double best = pilots_.log_weights.maxCoeff(&index);
    if (view_.presample(1).is_discrete()) return best;
    Points centre = pilots_.points.row(index);
    Vector scale = (pilots_.points.colwise().maxCoeff() - pilots_.points.colwise().minCoeff()) / 4;
    Points candidates(kSearchPoints, centre.cols());
    for (int round = 0; round < kSearchRounds; ++round, scale /= 2) {
      rng_.fill_normal(candidates);
      candidates = (candidates * scale.asDiagonal()).rowwise() + centre.row(0);
      Array values = Array::Zero(kSearchPoints);
      try {
        view_.add_likelihood(t, y, candidates, values);
      } catch (const NumericalError&) {
        continue;  // The search left the states that the model allows.
      }
      if (values.maxCoeff(&index) > best) {
        best = values[index];
        centre = candidates.row(index);
      }
    }
    return best + 1e-3;
  }

  // The log of the first two factors of the targets `which`, at `points`.
  Array log_weights(const Targets& targets, const Indices& which, const Points& points) {
    Array out = Array::Zero(points.rows());
    view_.add_likelihood(targets.t, targets.y, points, out);
    if (targets.later != nullptr) {
      gather(*targets.later, which, gathered_);
      view_.transition_density(targets.t + 1, points).add_log_density(gathered_, out);
    }
    return out;
  }

  Array propose(const Targets& targets, const Indices& which) {
    gather(targets.sources, which, gathered_);
    view_.transition(targets.t, gathered_).sample(rng_, proposals_);
    return log_weights(targets, which, proposals_);
  }

  void draw(Targets& targets, const Cloud& previous, const Indices& chosen, Cloud& out) {
    const Index count = options_.size;
    Indices which = chosen;
    if (options_.full_weights) {
      for (Index& index : which) index %= count;
    }
    gather(previous.points, which, targets.sources);
    reshape(out.points, count, previous.points.cols());
    out.weigh_equally();

    Indices pending(count);
    std::iota(pending.begin(), pending.end(), 0);
    Index proposed = 0;
    Index exceeded = 0;
    for (Index tries = 0; tries < options_.tries && !pending.empty();) {
      // As fewer draws are pending each gets more tries a batch, which keeps the calls few.
      const auto waiting = static_cast<Index>(pending.size());
      const Index each = std::min({count / waiting, options_.tries - tries, tries + 1});
      which.clear();
      for (Index k = 0; k < each; ++k) which.insert(which.end(), pending.begin(), pending.end());
      Array margins = propose(targets, which);
      const Index batch = margins.size();
      exponentials_.resize(count);
      rng_.fill_exponential(exponentials_.data(), batch);
      for (Index i = 0; i < batch; ++i) {
        const double excess = margins[i] - targets.log_bound;
        exceeded += excess > kBoundSlack ? 1 : 0;
        margins[i] = excess + exponentials_[i];
      }
      proposed += take_first_accepted(margins, each, pending, out.points);
      tries += each;
      heartbeat();
    }
    for (const Index j : pending) out.points.row(j) = pilots_.points.row(chosen[j]);
    if (!pending.empty()) fall_back(targets, pending, out.points);
    const auto fallbacks = static_cast<double>(pending.size());
    const bool smoothing = targets.later != nullptr;
    note(smoothing ? "smoother_acceptance" : "acceptance", targets.t,
         (static_cast<double>(count) - fallbacks) / static_cast<double>(proposed));
    note(smoothing ? "smoother_fallbacks" : "fallbacks", targets.t, fallbacks);
    note(smoothing ? "smoother_bound_exceeded" : "bound_exceeded", targets.t,
         static_cast<double>(exceeded));
  }

  // Try k of pending draw j is row k * pending.size() + j, and is accepted if its margin is
  // positive. Returns how many tries were needed. Nothing branches on a try, as its fate is random.
  Index take_first_accepted(const Array& margins, Index each, Indices& pending, Points& points) {
    const auto waiting = static_cast<Index>(pending.size());
    last_tries_.assign(waiting, each - 1);
    Index* last = last_tries_.data();
    for (Index k = each - 2; k >= 0; --k) {
      const double* margin = &margins[k * waiting];
#pragma omp simd
      for (Index j = 0; j < waiting; ++j) last[j] = blend(margin[j] > 0, k, last[j]);
    }
    for (Index l = 0; l < points.cols(); ++l) {
      const double* from = &proposals_(0, l);
      double* to = &points(0, l);
      for (Index j = 0; j < waiting; ++j) to[pending[j]] = from[last[j] * waiting + j];
    }
    Index needed = waiting;
    Index failures = 0;
    for (Index j = 0; j < waiting; ++j) {
      needed += last[j];
      pending[failures] = pending[j];
      failures += static_cast<Index>(!(margins[last[j] * waiting + j] > 0));
    }
    pending.resize(failures);
    return needed;
  }

  void fall_back(const Targets& targets, const Indices& pending, Points& points) {
    gather(points, pending, proposals_);
    Array current = log_weights(targets, pending, proposals_);
    for (int move = 0; move < kFallbackMoves; ++move) {
      const Array proposed = propose(targets, pending);
      for (Index i = 0; i < current.size(); ++i) {
        if (!rng_.accept(proposed[i] - current[i])) continue;
        points.row(pending[i]) = proposals_.row(i);
        current[i] = proposed[i];
      }
    }
  }

  Cloud pilots_;  // pilot i comes from source i mod N
  Points proposals_;
  Points gathered_;
  Array exponentials_;
  Indices last_tries_;
};

}  // namespace

MethodPointer rejection_method(const NonlinearModel& model, const MatrixView& y,
                               const MethodOptions& options, const Seed& seed) {
  return std::make_unique<Rejection>(model, y, options, seed);
}

}  // namespace tvpkit
