// The particle filter (section 3.3) and its three smoothers.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/methods.hpp"
#include "tvpkit/nonlinear/scalar_particles.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

// Metropolis-Hastings moves of each path's parent, a period.
constexpr int kBackwardMoves = 4;

class Particle final : public Method {
 public:
  using Method::Method;

 private:
  double step(Index t, const double* y, const Cloud& previous, Cloud& next) override {
    const Index count = options_.size;
    const bool resampling =
        t > 1 && (options_.ess_threshold >= 1 ||
                  previous.effective_size() < options_.ess_threshold * static_cast<double>(count));
    if (resampling) {
      resample(rng_, options_.resampling, previous.weights, count, parents_);
    } else {
      parents_ = everyone();
    }
    if (keeps_parents_) genealogy_.push_back(parents_);

    const Index batch = view_.model.batch_size();
    reshape(next.points, count, previous.points.cols());
    next.log_weights.resize(count);
    for (Index first = 0; first < count; first += batch) {
      const Index size = std::min(batch, count - first);
      gather(previous.points, &parents_[first], size, resampled_);
      if (resampling) {
        batch_.log_weights.setConstant(size, -std::log(count));
      } else {
        batch_.log_weights = previous.log_weights.segment(first, size) - previous.log_total;
      }
      if (first > 0) heartbeat();
      const bool guided = options_.proposal == Proposal::kGuided && y != nullptr;
      if (const ScalarSystem* system = guided ? nullptr : view_.model.scalar_system()) {
        reshape(batch_.points, size, 1);
        rng_.fill_normal(batch_.points);
        move_scalar_particles(*system, t, y, resampled_, batch_.points, batch_.log_weights,
                              &next.points(first, 0), &next.log_weights[first]);
        continue;
      }
      if (guided) {
        guide(t, y, resampled_, batch_);
      } else {
        view_.transition(t, resampled_).sample(rng_, batch_.points);
      }
      view_.add_likelihood(t, y, batch_.points, batch_.log_weights);
      if (size == count) {
        next.points.swap(batch_.points);
        next.log_weights.swap(batch_.log_weights);
        break;
      }
      next.points.middleRows(first, size) = batch_.points;
      next.log_weights.segment(first, size) = batch_.log_weights;
    }
    const ScaledSum total = next.weigh(t);
    next.log_total = total.log();
    const double squares =
        sum_over(count, [w = next.weights.data(), scale = 1 / total.sum](Index i) {
          w[i] *= scale;
          return w[i] * w[i];
        });
    note("ess", t, 1 / squares);
    return next.log_total;
  }

  void guide(Index t, const double* y, const Points& sources, Cloud& next) {
    view_.model.proposal(t, sources, y, proposal_);
    require(proposal_->has_density(), "proposal() must have a density");
    proposal_->sample(rng_, next.points);
    Array log_proposal = Array::Zero(next.size());
    proposal_->add_log_density(next.points, log_proposal);
    next.log_weights -= log_proposal;
    view_.transition_density(t, sources).add_log_density(next.points, next.log_weights);
  }

  [[nodiscard]] Indices everyone() const {
    Indices indices(options_.size);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
  }

  void run_smoother(const Sink& sink) override {
    if (options_.smoother == ParticleSmoother::kMarginal) return Method::run_smoother(sink);
    keeps_parents_ = true;
    const std::vector<Cloud> history = filter_history();
    Indices chosen = draw_shuffled(history.back().weights);
    Cloud paths;
    for (Index t = view_.periods();; --t) {
      gather(history[t].points, chosen, paths.points);
      paths.weigh_equally();
      sink(t, paths);
      if (t == 0) return;
      note("smoother_ess", t, effective_ancestors(chosen));
      for (Index& index : chosen) index = genealogy_[t - 1][index];
      if (options_.smoother == ParticleSmoother::kPaths)
        move_parents(t, history[t - 1], paths.points, chosen);
      heartbeat(1);
    }
  }

  // The backward sampler of Bunch and Godsill (2013). A particle's own parent is already a draw
  // from the backward kernel, so a few independence moves from it are enough, at O(N) a period.
  void move_parents(Index t, const Cloud& candidates, const Points& children, Indices& parents) {
    const auto log_densities = [&](const Indices& indices) {
      Array out = Array::Zero(children.rows());
      gather(candidates.points, indices, resampled_);
      view_.transition_density(t, resampled_).add_log_density(children, out);
      return out;
    };
    if (t == 1 && !view_.transition(t, candidates.points).has_density()) return;
    Array current = log_densities(parents);
    for (int move = 0; move < kBackwardMoves; ++move) {
      const Indices proposed = draw_shuffled(candidates.weights);
      const Array densities = log_densities(proposed);
      for (Index i = 0; i < current.size(); ++i) {
        if (!rng_.accept(densities[i] - current[i])) continue;
        parents[i] = proposed[i];
        current[i] = densities[i];
      }
    }
  }

  Indices draw_shuffled(const Array& weights) {
    Indices indices;
    resample(rng_, Resampling::kSystematic, weights, options_.size, indices);
    for (Index i = options_.size - 1; i > 0; --i) std::swap(indices[i], indices[rng_.below(i + 1)]);
    return indices;
  }

  [[nodiscard]] double effective_ancestors(const Indices& chosen) const {
    Array shares = Array::Zero(options_.size);
    for (const Index index : chosen) shares[index] += 1 / static_cast<double>(options_.size);
    return 1 / shares.square().sum();
  }

  Indices parents_;
  Points resampled_;
  Cloud batch_;
  LawSlot proposal_;
  bool keeps_parents_ = false;
  std::vector<Indices> genealogy_;  // element t - 1 holds the parents of period t
};

}  // namespace

MethodPointer particle_method(const NonlinearModel& model, const MatrixView& y,
                              const MethodOptions& options, const Seed& seed) {
  return std::make_unique<Particle>(model, y, options, seed);
}

}  // namespace tvpkit
