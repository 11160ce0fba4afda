// The quasi-filter and quasi-smoother (section 3.6). They are approximate at any size.
//
// Draw i of a period is one Metropolis-Hastings step from the one before, towards a target built on
// draw i of the neighbouring periods. No proposal depends on the current point, so a period's
// proposals are drawn and evaluated as one batch, and the chain only chooses among them.
#include <cmath>
#include <optional>

#include "tvpkit/nonlinear/gaussian_proposal.hpp"
#include "tvpkit/nonlinear/methods.hpp"
#include "tvpkit/nonlinear/quasi_chain.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {
namespace {

class Quasi final : public Method {
 public:
  Quasi(const NonlinearModel& model, const MatrixView& y, const MethodOptions& options,
        const Seed& seed)
      : Method(model, y, options, seed), margins_(options.size) {
    if (options.proposal == Proposal::kEkf) ekf_.emplace(view_);
    const Indices order = quasi_order(options.size);
    const auto kept = static_cast<double>(options.size - options.burn);
    weights_.setConstant(options.size, 1 / kept);
    for (Index i = 0; i < options.burn; ++i) weights_[order[i]] = 0;
    log_weights_ =
        (weights_ > 0).select(Array::Constant(options.size, -std::log(kept)), -kInfinity);
  }

 private:
  void start(Cloud& cloud) override {
    view_.presample(options_.size).sample(rng_, cloud.points);
    discard_burn_in(cloud);
  }

  double step(Index t, const double* y, const Cloud& previous, Cloud& next) override {
    discard_burn_in(next);
    if (y == nullptr) {
      view_.transition(t, previous.points).sample(rng_, next.points);
      return 0;
    }
    double loglike = kNaN;
    if (!ekf_) {
      propose_from(view_.transition(t, previous.points), t, rng_);
      loglike = average_likelihood(t);
      note("acceptance", t, run_chain(nullptr, nullptr, nullptr, next.points));
      return loglike;
    }
    const Gaussian& updated = ekf_->filtered[t];
    if (options_.needs_loglike) {
      Generator apart(seed_.child(t).child(0));
      propose_from(view_.transition(t, previous.points), t, apart);
      loglike = average_likelihood(t);
    }
    note("acceptance", t, draw(t, &updated, previous.points, nullptr, next.points));
    return loglike;
  }

  void run_smoother(const Sink& sink) override {
    const Index periods = view_.periods();
    const Index d = view_.model.states;
    Matrix history(options_.size, d * periods);
    Cloud cloud;
    run_filter([&](Index t, const Cloud& filtered) {
      if (t < periods) history.middleCols(t * d, d) = filtered.points;
      if (t == periods) cloud = filtered;
    });
    sink(periods, cloud);
    const std::vector<Gaussian> smoothed = ekf_ ? ekf_->smoothed() : std::vector<Gaussian>();
    Points later;
    for (Index t = periods - 1; t >= 1; --t) {
      later.swap(cloud.points);
      note("smoother_acceptance", t,
           draw(t, ekf_ ? &smoothed[t] : nullptr, history.middleCols((t - 1) * d, d), &later,
                cloud.points));
      sink(t, cloud);
      heartbeat(1);
    }
  }

  // The weights are the same in every period, so a cloud that is used again has them already.
  void discard_burn_in(Cloud& cloud) const {
    if (cloud.weights.size() > 0) return;
    cloud.weights = weights_;
    cloud.log_weights = log_weights_;
  }

  // Runs period t's chain and returns its acceptance rate. Without `moments` the transition is the
  // proposal, and without `later` the chain is the filter's.
  double draw(Index t, const Gaussian* moments, const MatrixIn& earlier, const Points* later,
              Points& out) {
    std::optional<GaussianProposal> guide;
    if (moments != nullptr) guide.emplace(*moments, options_.spread, t);
    if (const ScalarSystem* system = view_.model.scalar_system()) {
      reshape(proposals_, options_.size, 1);
      rng_.fill_normal(proposals_);
      rng_.fill_exponential(margins_.data(), options_.size);
      const QuasiPeriod period{t, view_.y(t), earlier.data(),
                               later == nullptr ? nullptr : later->data(),
                               guide ? &*guide : nullptr};
      const Index moves = run_scalar_quasi(*system, period, proposals_, own_, margins_, out);
      if (moves == options_.size) require_a_possible_proposal(t);
      return share(moves);
    }
    earlier_ = earlier;
    const Law* from_earlier = nullptr;
    if (guide) {
      from_earlier = &view_.transition_density(t, earlier_);
      guide->sample(rng_, options_.size, proposals_, own_);
      view_.add_likelihood(t, view_.y(t), proposals_, own_);
      require_a_possible_proposal(t);
    } else {
      propose_from(view_.transition(t, earlier_), t, rng_);
    }
    const Law* to_later =
        later == nullptr ? nullptr : &ahead_.transition_density(t + 1, proposals_);
    return run_chain(from_earlier, to_later, later, out);
  }

  void propose_from(const Law& transition, Index t, Generator& rng) {
    transition.sample(rng, proposals_);
    own_.setZero(options_.size);
    view_.add_likelihood(t, view_.y(t), proposals_, own_);
  }

  // If all were impossible, the chain would accept every one. weigh() throws, and names the fault.
  void require_a_possible_proposal(Index t) {
    const double possible = sum_over(options_.size, [own = own_.data()](Index i) {
      return own[i] == -kInfinity ? 0.0 : 1 + 0 * own[i];
    });
    if (possible > 0) return;
    predicted_.log_weights = own_;
    predicted_.weigh(t);
  }

  // Over the proposals, which must have come from the transition. In logs.
  double average_likelihood(Index t) {
    predicted_.log_weights = log_weights_ + own_;
    return predicted_.weigh(t).log();
  }

  // Returns the acceptance rate.
  double run_chain(const Law* from_earlier, const Law* to_later, const Points* later, Points& out) {
    rng_.fill_exponential(margins_.data(), options_.size);
    return share(run_quasi_chain({proposals_, own_, from_earlier, to_later, later}, margins_, out));
  }

  [[nodiscard]] double share(Index moves) const {
    return static_cast<double>(moves) / static_cast<double>(options_.size);
  }

  std::optional<ExtendedKalman> ekf_;
  ModelView ahead_{view_.model, MatrixView(nullptr, 0, 0)};  // a second slot for transitions
  Array weights_;
  Array log_weights_;
  Cloud predicted_;
  Points earlier_;
  Points proposals_;
  Array own_;  // the part of each proposal's log weight that depends on it alone
  Array margins_;
};

}  // namespace

MethodPointer quasi_method(const NonlinearModel& model, const MatrixView& y,
                           const MethodOptions& options, const Seed& seed) {
  return std::make_unique<Quasi>(model, y, options, seed);
}

}  // namespace tvpkit
