// Monte Carlo integration (section 3.2). The importance density is an equal mixture of two normals,
// around the extended Kalman filter's prediction and its update.
#include <cmath>

#include "tvpkit/nonlinear/gaussian_proposal.hpp"
#include "tvpkit/nonlinear/methods.hpp"

namespace tvpkit {
namespace {

class Importance final : public Method {
 public:
  Importance(const NonlinearModel& model, const MatrixView& y, const MethodOptions& options,
             const Seed& seed)
      : Method(model, y, options, seed), ekf_(view_) {}

 private:
  double step(Index t, const double* y, const Cloud& previous, Cloud& next) override {
    if (y == nullptr) {
      propagate(t, previous, next);
      return 0;
    }
    const Law& transition = view_.transition_density(t, previous.points);
    const GaussianProposal wide(ekf_.predicted[t], options_.spread, t);
    const GaussianProposal narrow(ekf_.filtered[t], options_.spread, t);
    const Index from_narrow = options_.size / 2;
    const Index from_wide = options_.size - from_narrow;
    next.points.resize(options_.size, previous.points.cols());
    next.points.topRows(from_wide) = draw(wide, from_wide);
    next.points.bottomRows(from_narrow) = draw(narrow, from_narrow);

    // A draw stands for a volume of 1 / (N q), and N q is the sum of the counts times the
    // densities.
    Array log_volumes = wide.log_density(next.points) + std::log(from_wide);
    const Array other = narrow.log_density(next.points) + std::log(from_narrow);
    for (Index i = 0; i < other.size(); ++i) {
      const double gap = std::abs(log_volumes[i] - other[i]);
      log_volumes[i] = -std::max(log_volumes[i], other[i]) - inline_log(1 + inline_exp(-gap));
    }
    integrate_transition(transition, previous, log_volumes, next, t);
    view_.add_likelihood(t, y, next.points, next.log_weights);
    const double loglike = next.normalise(t);
    note("ess", t, next.effective_size());
    return loglike;
  }

  Points draw(const GaussianProposal& proposal, Index count) {
    Points points(count, proposal.mean.size());
    rng_.fill_normal(points);
    if (options_.antithetic) points.bottomRows(count / 2) = -points.topRows(count / 2);
    proposal.colour(points);
    return points;
  }

  ExtendedKalman ekf_;
};

}  // namespace

MethodPointer importance_method(const NonlinearModel& model, const MatrixView& y,
                                const MethodOptions& options, const Seed& seed) {
  return std::make_unique<Importance>(model, y, options, seed);
}

}  // namespace tvpkit
