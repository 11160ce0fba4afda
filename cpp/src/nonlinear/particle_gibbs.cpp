#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/path_kernels.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/random/distributions.hpp"

namespace tvpkit {
namespace {

// A particle filter in which the last particle follows the current path, but draws its parent anew.
class ParticleGibbs final : public PathKernel {
 public:
  ParticleGibbs(ModelView& view, Index particles) : view_(view), count_(particles) {}

  void sweep(Generator& rng, Points& path, Array& moves) override {
    const Index end = path.rows() - 1;
    const Index last = count_ - 1;
    clouds_.resize(end + 1);
    parents_.resize(end + 1);
    view_.presample(count_).sample(rng, clouds_[0].points);
    clouds_[0].points.row(last) = path.row(0);
    clouds_[0].weigh_equally();
    for (Index t = 1; t <= end; ++t) {
      const Cloud& previous = clouds_[t - 1];
      Cloud& next = clouds_[t];
      resample(rng, Resampling::kMultinomial, previous.weights, last, parents_[t]);
      parents_[t].push_back(draw_parent(rng, t, previous, path));
      gather(previous.points, parents_[t], sources_);
      view_.transition(t, sources_).sample(rng, next.points);
      next.points.row(last) = path.row(t);
      next.log_weights.setZero(count_);
      view_.add_likelihood(t, view_.y(t), next.points, next.log_weights);
      next.normalise(t);
      if (count_ > 1000) heartbeat();
    }
    Index chosen = draw_index(rng, clouds_[end].weights.data(), count_, 1);
    for (Index t = end; t >= 0; --t) {
      path.row(t) = clouds_[t].points.row(chosen);
      moves[t] += chosen != last ? 1 : 0;
      if (t > 0) chosen = parents_[t][chosen];
    }
  }

 private:
  Index draw_parent(Generator& rng, Index t, const Cloud& previous, const Points& path) {
    if (t == 1 && !view_.transition(t, previous.points).has_density()) return count_ - 1;
    point_ = path.row(t);
    log_kernel_ = previous.log_weights;
    view_.transition_density(t, previous.points).add_log_density(point_.data(), log_kernel_);
    const double sum = exponentiate(log_kernel_, kernel_).sum;
    if (!(sum > 0)) throw NumericalError("the path has no transition density" + in_period(t - 1));
    return draw_index(rng, kernel_.data(), count_, sum);
  }

  ModelView& view_;
  Index count_;
  std::vector<Cloud> clouds_;
  std::vector<Indices> parents_;
  Points sources_;
  Vector point_;
  Array log_kernel_;
  Array kernel_;
};

}  // namespace

std::unique_ptr<PathKernel> particle_gibbs_kernel(ModelView& view, Index particles) {
  return std::make_unique<ParticleGibbs>(view, particles);
}

}  // namespace tvpkit
