// The single-site sampler for a scalar state with normal transitions. It keeps the transition out
// of each current state, so the model is asked about the proposals alone.
#include <algorithm>

#include "tvpkit/blend.hpp"
#include "tvpkit/nonlinear/gaussian_proposal.hpp"
#include "tvpkit/nonlinear/path_kernels.hpp"

namespace tvpkit {
namespace {

// Random numbers and proposals for period 0 are drawn about this many at a time.
constexpr Index kDrawnAhead = 512;

// Periods first, first + 2, ..., from element 1 of each array. Element 0 is period first - 2, and
// the last is spare. No transition leaves the last period: its inverse sd is zero.
struct Sites {
  Sites(Index first, Index periods)
      : first(first),
        count((periods - first + 2) / 2),
        followed((periods - first + 1) / 2),
        states(Array::Zero(count + 2)),
        heights(states),
        means(states),
        inverse_sds(states) {}

  Index first;
  Index count;
  Index followed;  // how many of the periods have one after them
  Array states;
  Array heights;  // the terms of a log weight that do not depend on the neighbours
  Array means;
  Array inverse_sds;
};

struct Candidates {
  const double* states;
  const double* likelihoods;
  const double* normals;
  const double* margins;
  ScalarNormals to_later;
  double earlier_share;  // of the squared error in the density from the earlier period: 1/2 or 0
  double normal_share;   // of the squared normal in an independent proposal's density: 1/2 or 0
};

void accept_or_keep(const Candidates candidates, const Sites& neighbours, Sites& sites) {
  const double* earlier_means = &neighbours.means[sites.first - 1];
  const double* earlier_inverse_sds = &neighbours.inverse_sds[sites.first - 1];
  const double* later = &neighbours.states[sites.first];
  double* states = &sites.states[1];
  double* heights = &sites.heights[1];
  double* means = &sites.means[1];
  double* inverse_sds = &sites.inverse_sds[1];
  const auto update = [=](Index i, double mean, double inverse_sd, double log_sd) {
    const auto cost = [&](double x, double x_mean, double x_inverse_sd) {
      const double back = (x - earlier_means[i]) * earlier_inverse_sds[i];
      const double ahead = (later[i] - x_mean) * x_inverse_sd;
      return candidates.earlier_share * back * back + 0.5 * ahead * ahead;
    };
    const double state = candidates.states[i];
    const double normal = candidates.normals[i];
    const double height =
        candidates.likelihoods[i] - log_sd + candidates.normal_share * normal * normal;
    const bool moves = candidates.margins[i] + height - cost(state, mean, inverse_sd) >
                       heights[i] - cost(states[i], means[i], inverse_sds[i]);
    states[i] = blend(moves, state, states[i]);
    heights[i] = blend(moves, height, heights[i]);
    means[i] = blend(moves, mean, means[i]);
    inverse_sds[i] = blend(moves, inverse_sd, inverse_sds[i]);
  };
  const double* next_means = candidates.to_later.means;
  const double* next_inverse_sds = candidates.to_later.inverse_sds;
  const double* next_log_sds = candidates.to_later.log_sds;
  const Index followed = sites.followed;
#pragma omp simd
  for (Index i = 0; i < followed; ++i)
    update(i, next_means[i], next_inverse_sds[i], next_log_sds[i]);
  if (followed < sites.count) update(followed, 0, 0, 0);
}

class NormalHalf {
 public:
  NormalHalf(ModelView& view, const MethodOptions& options, const std::vector<Gaussian>& guide,
             const Points& path, Index first)
      : sites(first, path.rows() - 1),
        view_(view.model, MatrixView(nullptr, 0, 0)),
        proposal_(options.proposal),
        y_(Points::Constant(sites.count, view.model.observations, kNaN)),
        centres_(sites.count),
        scales_(sites.count),
        proposed_(sites.count, 1),
        likelihoods_(sites.count) {
    if (sites.count == 0) return;
    for (Index i = 0; i < sites.count; ++i) {
      const Index t = first + 2 * i;
      sites.states[i + 1] = proposed_(i, 0) = path(t, 0);
      if (view.y(t) != nullptr) y_.row(i) = VectorView(view.y(t), y_.cols());
      if (proposal_ == Proposal::kTransition) continue;
      const GaussianProposal proposal(guide[t], options.spread, t);
      centres_[i] = proposal.mean[0];
      scales_[i] = proposal.factor(0, 0);
    }
    const ScalarNormals to_later = evaluate_proposed();
    auto heights = sites.heights.segment(1, sites.count);
    heights = likelihoods_;
    if (proposal_ == Proposal::kEkf)
      heights += 0.5 * ((proposed_.array() - centres_) / scales_).square();
    for (Index i = 0; i < sites.followed; ++i) {
      heights[i] -= to_later.log_sds[i];
      sites.means[i + 1] = to_later.means[i];
      sites.inverse_sds[i + 1] = to_later.inverse_sds[i];
    }
  }

  void update(const Sites& neighbours, const double* normals, const double* margins) {
    if (sites.count == 0) return;
    const Eigen::Map<const Array> noise(normals, sites.count);
    if (proposal_ == Proposal::kTransition) {
      proposed_.col(0) = neighbours.means.segment(sites.first - 1, sites.count) +
                         noise / neighbours.inverse_sds.segment(sites.first - 1, sites.count);
    } else if (proposal_ == Proposal::kEkf) {
      proposed_.col(0) = centres_ + scales_ * noise;
    } else {
      proposed_.col(0) = sites.states.segment(1, sites.count) + scales_ * noise;
    }
    const ScalarNormals to_later = evaluate_proposed();
    accept_or_keep(
        {proposed_.data(), likelihoods_.data(), normals, margins, to_later,
         proposal_ == Proposal::kTransition ? 0 : 0.5, proposal_ == Proposal::kEkf ? 0.5 : 0},
        neighbours, sites);
  }

  Sites sites;

 private:
  // Fills in the likelihoods of the proposals, and returns the transitions out of them.
  ScalarNormals evaluate_proposed() {
    likelihoods_.setZero();
    view_.observation_density({sites.first, 2}, proposed_).add_log_density(y_, likelihoods_);
    if (sites.followed == 0) return {};
    const bool ends_path = sites.followed < sites.count;
    if (ends_path) shortened_ = proposed_.topRows(sites.followed);
    return view_.normal_transition({sites.first + 1, 2}, ends_path ? shortened_ : proposed_);
  }

  ModelView view_;
  Proposal proposal_;
  Points y_;
  Array centres_;
  Array scales_;
  Points proposed_;
  Points shortened_;
  Array likelihoods_;
};

class NormalSites final : public PathKernel {
 public:
  NormalSites(ModelView& view, const MethodOptions& options, const std::vector<Gaussian>& guide,
              const Points& path, const Seed& seed)
      : view_(view.model, MatrixView(nullptr, 0, 0)),
        margin_rng_(seed.child(0)),
        start_rng_(seed.child(1)),
        odd_(view, options, guide, path, 1),
        even_(view, options, guide, path, 2),
        sweeps_ahead_(std::max<Index>(1, kDrawnAhead / path.rows())),
        used_(sweeps_ahead_),
        normals_(path.rows() - 1, sweeps_ahead_),
        margins_(path.rows(), sweeps_ahead_),
        starts_(path.topRows(1)),
        from_starts_(view_.normal_transition(1, starts_)) {
    take_start(0);
  }

  void sweep(Generator& rng, Points& path, Array& moves) override {
    if (used_ == sweeps_ahead_) draw_ahead(rng);
    const double* normals = &normals_(0, used_);
    const double* margins = &margins_(0, used_);
    odd_.update(even_.sites, normals, margins);
    even_.update(odd_.sites, normals + odd_.sites.count, margins + odd_.sites.count);
    update_start(used_++, margins[path.rows() - 1]);
    write(path, moves);
  }

 private:
  void draw_ahead(Generator& rng) {
    rng.fill_normal(normals_);
    margin_rng_.fill_exponential(margins_.data(), margins_.size());
    view_.presample(sweeps_ahead_).sample(start_rng_, starts_);
    from_starts_ = view_.normal_transition(1, starts_);
    used_ = 0;
  }

  // Period 0 is proposed from its prior.
  void update_start(Index candidate, double margin) {
    const Sites& even = even_.sites;
    const double first = odd_.sites.states[1];
    const double proposed = from_starts_.standardise(candidate, first);
    const double current = (first - even.means[0]) * even.inverse_sds[0];
    if (margin - from_starts_.log_sds[candidate] - 0.5 * proposed * proposed >
        even.heights[0] - 0.5 * current * current) {
      take_start(candidate);
    }
  }

  void take_start(Index candidate) {
    Sites& even = even_.sites;
    even.states[0] = starts_(candidate, 0);
    even.heights[0] = -from_starts_.log_sds[candidate];
    even.means[0] = from_starts_.means[candidate];
    even.inverse_sds[0] = from_starts_.inverse_sds[candidate];
  }

  void write(Points& path, Array& moves) const {
    const auto put = [states = path.data(), counts = moves.data()](Index t, double state) {
      counts[t] += states[t] == state ? 0.0 : 1.0;
      states[t] = state;
    };
    const double* even = even_.sites.states.data();
    const double* odd = &odd_.sites.states[1];
    const Index pairs = odd_.sites.count;
#pragma omp simd
    for (Index i = 0; i < pairs; ++i) {
      put(2 * i, even[i]);
      put(2 * i + 1, odd[i]);
    }
    if (2 * pairs < path.rows()) put(2 * pairs, even[pairs]);
  }

  ModelView view_;
  Generator margin_rng_;
  Generator start_rng_;
  NormalHalf odd_;
  NormalHalf even_;
  Index sweeps_ahead_;
  Index used_;
  Matrix normals_;  // one column a sweep
  Matrix margins_;  // standard exponentials
  Points starts_;
  ScalarNormals from_starts_;
};

}  // namespace

std::unique_ptr<PathKernel> normal_sites_kernel(ModelView& view, const MethodOptions& options,
                                                const std::vector<Gaussian>& guide,
                                                const Points& path, const Seed& seed) {
  return std::make_unique<NormalSites>(view, options, guide, path, seed);
}

}  // namespace tvpkit
