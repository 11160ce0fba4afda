// The quasi-filter and quasi-smoother (section 3.6). They are approximate at any size.
//
// Draw i of a period is one Metropolis-Hastings step from draw i - 1, towards a target built on
// draw i of the neighbouring periods. No proposal depends on the current point, so a period's
// proposals are drawn and evaluated as one batch, and the chain only chooses among them.
#include <optional>

#include "tvpkit/nonlinear/gaussian_proposal.hpp"
#include "tvpkit/nonlinear/methods.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/random/normal_law.hpp"

namespace tvpkit {
namespace {

class Quasi final : public Method {
 public:
  Quasi(const NonlinearModel& model, const MatrixView& y, const MethodOptions& options,
        const Seed& seed)
      : Method(model, y, options, seed) {
    if (options.proposal == Proposal::kEkf) ekf_.emplace(view_);
  }

 private:
  double step(Index t, const double* y, const Cloud& previous, Cloud& next) override {
    propagate(t, previous, next);
    if (y == nullptr) return 0;
    own_.setZero(options_.size);
    view_.add_likelihood(t, y, next.points, own_);
    next.log_weights += own_;
    const double loglike = next.normalise(t);
    if (ekf_) {
      propose_from(ekf_->filtered[t], t);
    } else {
      proposals_.swap(next.points);
    }
    note("acceptance", t, run_chain(t, previous.points, nullptr, next));
    return loglike;
  }

  void run_smoother(const Sink& sink) override {
    std::vector<Cloud> history = filter_history(false);
    const std::vector<Gaussian> smoothed = ekf_ ? ekf_->smoothed() : std::vector<Gaussian>();
    Cloud later = history.back();
    sink(view_.periods(), later);
    for (Index t = view_.periods() - 1; t >= 1; --t) {
      if (ekf_) {
        propose_from(smoothed[t], t);
      } else {
        view_.transition(t, history[t - 1].points).sample(rng_, proposals_);
        own_.setZero(options_.size);
        view_.add_likelihood(t, view_.y(t), proposals_, own_);
      }
      note("smoother_acceptance", t, run_chain(t, history[t - 1].points, &later.points, later));
      sink(t, later);
      heartbeat(1);
    }
  }

  void propose_from(const Gaussian& moments, Index t) {
    const GaussianProposal proposal(moments, options_.spread, t);
    proposals_.resize(options_.size, moments.mean.size());
    rng_.fill_normal(proposals_);
    proposal.colour(proposals_);
    own_ = -proposal.log_density(proposals_);
    view_.add_likelihood(t, view_.y(t), proposals_, own_);
  }

  // Returns the acceptance rate. `later` is null when filtering, and may be out.points.
  double run_chain(Index t, const Points& earlier, const Points* later, Cloud& out) {
    const Index count = options_.size;
    thresholds_.resize(count);
    rng_.fill_exponential(thresholds_.data(), count);
    thresholds_ += own_;
    // The factors that change with i must be evaluated again at the current point.
    const Law* from_earlier = nullptr;
    if (ekf_) {
      from_earlier = &view_.transition_density(t, earlier);
      from_earlier->add_log_density(proposals_, thresholds_);
      if (proposals_.cols() > 1) by_draw_ = proposals_.transpose();
    }
    const Law* to_later = nullptr;
    if (later != nullptr) {
      to_later = &ahead_.transition_density(t + 1, proposals_);
      to_later->add_log_density(*later, thresholds_);
      later_by_draw_ = later->transpose();
    }
    const std::optional<ScalarNormals> earlier_normals =
        from_earlier != nullptr ? scalar_normals(*from_earlier) : std::nullopt;
    const std::optional<ScalarNormals> later_normals =
        to_later != nullptr ? scalar_normals(*to_later) : std::nullopt;
    const bool all_scalar =
        (from_earlier == nullptr || earlier_normals) && (to_later == nullptr || later_normals);
    const Index accepted = all_scalar ? choose(earlier_normals ? &*earlier_normals : nullptr,
                                               later_normals ? &*later_normals : nullptr)
                                      : choose(from_earlier, to_later);
    gather(proposals_, chosen_, out.points);
    out.weigh_equally(options_.burn);
    return static_cast<double>(accepted) / static_cast<double>(count);
  }

  // The chain itself. Returns its number of moves.
  template <class Densities>
  Index choose(const Densities* from_earlier, const Densities* to_later) {
    const Index count = options_.size;
    const Index d = proposals_.cols();
    const double* own = own_.data();
    const double* thresholds = thresholds_.data();
    const double* proposals = d == 1 ? proposals_.data() : by_draw_.data();
    const double* later = later_by_draw_.data();
    chosen_.resize(count);
    Index* chosen = chosen_.data();
    Index accepted = 1;
    chosen[0] = 0;
    for (Index i = 1, current = 0; i < count; ++i) {
      double level = own[current];
      if (from_earlier != nullptr) level += from_earlier->log_density(i, proposals + current * d);
      if (to_later != nullptr) level += to_later->log_density(current, later + i * d);
      if (!(thresholds[i] < level)) {
        current = i;
        ++accepted;
      }
      chosen[i] = current;
    }
    return accepted;
  }

  std::optional<ExtendedKalman> ekf_;
  ModelView ahead_{view_.model, MatrixView(nullptr, 0, 0)};  // a second slot for transitions
  Points proposals_;
  Array own_;         // the part of each proposal's log weight that depends on it alone
  Array thresholds_;  // its whole log weight, less the log of a uniform
  Matrix by_draw_;
  Matrix later_by_draw_;
  Indices chosen_;
};

}  // namespace

MethodPointer quasi_method(const NonlinearModel& model, const MatrixView& y,
                           const MethodOptions& options, const Seed& seed) {
  return std::make_unique<Quasi>(model, y, options, seed);
}

}  // namespace tvpkit
