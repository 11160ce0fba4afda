// Given the even periods the odd ones are independent, and the reverse, so each half of the path
// is updated as one batch.
#include <array>

#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/gaussian_proposal.hpp"
#include "tvpkit/nonlinear/path_kernels.hpp"

namespace tvpkit {
namespace {

// Periods first, first + 2, ...
class Half {
 public:
  Half(ModelView& view, const MethodOptions& options, const std::vector<Gaussian>& guide,
       const Points& path, Index first)
      : view_(view.model, MatrixView(nullptr, 0, 0)),
        ahead_(view.model, MatrixView(nullptr, 0, 0)),
        options_(options),
        first_(first),
        count_((path.rows() - first + 1) / 2),
        followed_((path.rows() - first) / 2),
        d_(path.cols()),
        y_(Points::Constant(count_, view.model.observations, kNaN)),
        centres_(count_, d_),
        factors_(count_, d_ * d_),
        own_(Array::Zero(count_)) {
    if (count_ == 0) return;
    take(path, first_, count_, current_);
    for (Index i = 0; i < count_; ++i) {
      const Index t = first + 2 * i;
      if (view.y(t) != nullptr) y_.row(i) = VectorView(view.y(t), y_.cols());
      if (options.proposal != Proposal::kEkf && options.proposal != Proposal::kRandomWalk) continue;
      const GaussianProposal proposal(guide[t], options.spread, t);
      centres_.row(i) = proposal.mean;
      factors_.row(i) = proposal.factor.reshaped();
      if (options.proposal == Proposal::kEkf) {
        own_[i] =
            proposal.log_density(centres_.row(i))[0] - proposal.log_density(current_.row(i))[0];
      }
    }
    view_.observation_density({first_, 2}, current_).add_log_density(y_, own_);
  }

  void update(Generator& rng, Generator& margin_rng, Points& path, Array& moves) {
    if (count_ == 0) return;
    take(path, first_ - 1, count_, neighbours_);
    proposed_own_.setZero(count_);
    gains_.resize(count_);
    margin_rng.fill_exponential(gains_.data(), count_);
    levels_ = own_;
    if (options_.proposal == Proposal::kTransition) {
      view_.transition({first_, 2}, neighbours_).sample(rng, proposed_);
    } else {
      propose(rng);
      const Law& from_earlier = view_.transition_density({first_, 2}, neighbours_);
      from_earlier.add_log_density(proposed_, gains_);
      from_earlier.add_log_density(current_, levels_);
      // The model is not asked about a state that cannot be reached.
      for (Index i = 0; i < count_; ++i) {
        if (gains_[i] == -kInfinity) proposed_.row(i) = current_.row(i);
      }
    }
    view_.observation_density({first_, 2}, proposed_).add_log_density(y_, proposed_own_);
    gains_ += proposed_own_;
    if (followed_ > 0) {
      take(path, first_ + 1, followed_, later_);
      add_transition_to_later(proposed_, gains_);
      add_transition_to_later(current_, levels_);
    }

    accepted_.resize(count_);
#pragma omp simd
    for (Index i = 0; i < count_; ++i) accepted_[i] = gains_[i] > levels_[i] ? 1.0 : 0.0;
    take_accepted(proposed_own_.data(), own_.data());
    for (Index j = 0; j < d_; ++j) {
      take_accepted(&proposed_(0, j), &current_(0, j));
      for (Index i = 0; i < count_; ++i) path(first_ + 2 * i, j) = current_(i, j);
    }
    for (Index i = 0; i < count_; ++i) moves[first_ + 2 * i] += accepted_[i];
  }

 private:
  static void take(const Points& path, Index first, Index count, Points& out) {
    reshape(out, count, path.cols());
    for (Index j = 0; j < path.cols(); ++j) {
      for (Index i = 0; i < count; ++i) out(i, j) = path(first + 2 * i, j);
    }
  }

  void take_accepted(const double* proposed, double* current) const {
    const double* accepted = accepted_.data();
#pragma omp simd
    for (Index i = 0; i < count_; ++i) {
      const double taken = proposed[i];
      const double kept = current[i];
      current[i] = accepted[i] != 0 ? taken : kept;
    }
  }

  void propose(Generator& rng) {
    reshape(noise_, count_, d_);
    if (options_.proposal == Proposal::kUniform) {
      rng.fill_uniform(noise_.data(), noise_.size());
      proposed_ = (noise_ * (options_.upper - options_.lower).asDiagonal()).rowwise() +
                  options_.lower.transpose();
      return;
    }
    rng.fill_normal(noise_);
    proposed_ = options_.proposal == Proposal::kEkf ? centres_ : current_;
    for (Index l = 0; l < d_; ++l) {
      for (Index j = l; j < d_; ++j)
        proposed_.col(j) += factors_.col(j + l * d_).cwiseProduct(noise_.col(l));
      if (options_.proposal == Proposal::kEkf)
        proposed_own_ += 0.5 * noise_.col(l).array().square();
    }
  }

  // The laws are for the first `followed_` rows, and leave the last period of the path alone.
  void add_transition_to_later(const Points& points, Array& out) {
    if (followed_ < count_) shortened_ = points.topRows(followed_);
    ahead_.transition_density({first_ + 1, 2}, followed_ < count_ ? shortened_ : points)
        .add_log_density(later_, out);
  }

  ModelView view_;
  ModelView ahead_;
  const MethodOptions& options_;
  Index first_;
  Index count_;
  Index followed_;  // how many of the periods have one after them
  Index d_;
  Points y_;
  Points centres_;
  Matrix factors_;  // each row is a d x d Cholesky factor
  Points current_;
  Array own_;  // log p(y | current), less the log density of an independent proposal
  Points proposed_;
  Array proposed_own_;
  Array gains_;
  Array levels_;
  Array accepted_;
  Points neighbours_;
  Points later_;
  Points shortened_;
  Points noise_;
};

class SingleSite final : public PathKernel {
 public:
  SingleSite(ModelView& view, const MethodOptions& options, const std::vector<Gaussian>& guide,
             const Points& path, const Seed& seed)
      : view_(view),
        margin_rng_(seed.child(0)),
        start_rng_(seed.child(1)),
        halves_{Half(view, options, guide, path, 1), Half(view, options, guide, path, 2)} {}

  void sweep(Generator& rng, Points& path, Array& moves) override {
    for (Half& half : halves_) half.update(rng, margin_rng_, path, moves);
    // Period 0 is proposed from its prior. Row 0 is the proposal and row 1 the current value.
    if (next_start_ == starts_.rows()) {
      view_.presample(64).sample(start_rng_, starts_);
      next_start_ = 0;
    }
    reshape(pair_, 2, path.cols());
    pair_.row(0) = starts_.row(next_start_++);
    pair_.row(1) = path.row(0);
    double margin = 0;
    margin_rng_.fill_exponential(&margin, 1);
    if (pair_.row(0) == pair_.row(1)) return;
    first_ = path.row(1);
    const Law& law = view_.transition_density(1, pair_);
    if (margin + law.log_density(0, first_.data()) > law.log_density(1, first_.data()))
      path.row(0) = pair_.row(0);
  }

 private:
  ModelView& view_;
  Generator margin_rng_;
  Generator start_rng_;
  std::array<Half, 2> halves_;
  Points starts_;
  Index next_start_ = 0;
  Points pair_;
  Vector first_;
};

}  // namespace

std::unique_ptr<PathKernel> single_site_kernel(ModelView& view, const MethodOptions& options,
                                               const std::vector<Gaussian>& guide,
                                               const Points& path, const Seed& seed) {
  require(options.proposal != Proposal::kUniform ||
              (options.lower.size() == path.cols() && options.upper.size() == path.cols()),
          "the uniform proposal needs bounds for every element of the state");
  return std::make_unique<SingleSite>(view, options, guide, path, seed);
}

}  // namespace tvpkit
