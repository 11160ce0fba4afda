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

namespace tvpkit {
namespace {

class Quasi final : public Method {
 public:
  Quasi(const NonlinearModel& model, const MatrixView& y, const MethodOptions& options,
        const Seed& seed)
      : Method(model, y, options, seed) {
    if (options.proposal == Proposal::kEkf) ekf_.emplace(view_);
    const auto kept = static_cast<double>(options.size - options.burn);
    weights_.setConstant(options.size, 1 / kept);
    log_weights_.setConstant(options.size, -std::log(kept));
    const Indices order = quasi_order(options.size);
    for (Index i = 0; i < options.burn; ++i) {
      weights_[order[i]] = 0;
      log_weights_[order[i]] = -kInfinity;
    }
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
    const Law& transition =
        ekf_ ? view_.transition_density(t, previous.points) : view_.transition(t, previous.points);
    double loglike = kNaN;
    if (!ekf_) {
      propose_from(transition, t, rng_);
      loglike = average_likelihood(t);
    } else {
      const Gaussian& guide = ekf_->filtered[t];
      if (options_.needs_loglike) {
        Generator apart(seed_.child(t).child(0));
        propose_from(transition, t, apart);
        loglike = average_likelihood(t);
      }
      propose_from(guide, t);
    }
    note("acceptance", t, run_chain(ekf_ ? &transition : nullptr, nullptr, nullptr, next.points));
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
    Points earlier;
    Points later;
    for (Index t = periods - 1; t >= 1; --t) {
      earlier = history.middleCols((t - 1) * d, d);
      later.swap(cloud.points);
      const Law* from_earlier = nullptr;
      if (ekf_) {
        propose_from(smoothed[t], t);
        from_earlier = &view_.transition_density(t, earlier);
      } else {
        propose_from(view_.transition(t, earlier), t, rng_);
      }
      const Law& to_later = ahead_.transition_density(t + 1, proposals_);
      note("smoother_acceptance", t, run_chain(from_earlier, &to_later, &later, cloud.points));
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

  void propose_from(const Law& transition, Index t, Generator& rng) {
    transition.sample(rng, proposals_);
    own_.setZero(options_.size);
    view_.add_likelihood(t, view_.y(t), proposals_, own_);
  }

  void propose_from(const Gaussian& moments, Index t) {
    GaussianProposal(moments, options_.spread, t).sample(rng_, options_.size, proposals_, own_);
    view_.add_likelihood(t, view_.y(t), proposals_, own_);
    // The chain would accept every impossible proposal. weigh() names the fault.
    const double possible = sum_over(options_.size, [own = own_.data()](Index i) {
      return own[i] == -kInfinity ? 0.0 : 1 + 0 * own[i];
    });
    if (!(possible > 0)) Cloud{{}, own_, 0, {}, {}}.weigh(t);
  }

  // Over the proposals, which must have come from the transition. In logs.
  double average_likelihood(Index t) {
    predicted_.log_weights = log_weights_ + own_;
    return predicted_.weigh(t).log();
  }

  // Returns the acceptance rate.
  double run_chain(const Law* from_earlier, const Law* to_later, const Points* later, Points& out) {
    margins_.resize(options_.size);
    rng_.fill_exponential(margins_.data(), options_.size);
    const Index moves =
        run_quasi_chain({proposals_, own_, from_earlier, to_later, later}, margins_, out);
    return static_cast<double>(moves) / static_cast<double>(options_.size);
  }

  std::optional<ExtendedKalman> ekf_;
  ModelView ahead_{view_.model, MatrixView(nullptr, 0, 0)};  // a second slot for transitions
  Array weights_;
  Array log_weights_;
  Cloud predicted_;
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
