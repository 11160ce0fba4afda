// The single-site sampler on a model's inline equations. Each half of the path is one loop.
#include <algorithm>

#include "tvpkit/blend.hpp"
#include "tvpkit/nonlinear/gaussian_proposal.hpp"
#include "tvpkit/nonlinear/path_kernels.hpp"
#include "tvpkit/nonlinear/scalar_equations.hpp"

namespace tvpkit {
namespace {

// Random numbers and proposals for period 0 are drawn about this many at a time.
constexpr Index kDrawnAhead = 512;
constexpr Index kVector = 4;

// Periods first, first + 2, ..., padded to whole vectors. A state past the end of the path is NaN:
// it never moves, and the period before it has no transition to allow for.
struct Sites {
  Sites(const ModelView& view, const MethodOptions& options, const std::vector<Gaussian>& guide,
        const Points& path, Index first)
      : first(first),
        count((path.rows() - first + 1) / 2),
        padded((count + kVector - 1) / kVector * kVector),
        states(Array::Constant(padded + kVector + 1, kNaN)),
        y(Array::Constant(padded, kNaN)),
        shifts(Array::Zero(padded)),
        later_shifts(shifts),
        centres(shifts),
        scales(shifts),
        heights(y) {
    const ScalarSystem& system = *view.model.scalar_system();
    for (Index i = 0; i < count; ++i) {
      const Index t = first + 2 * i;
      states[i + 1] = path(t, 0);
      y[i] = system.unshifted(t, view.y(t));
      shifts[i] = system.state_shift(t);
      if (t + 1 < path.rows()) later_shifts[i] = system.state_shift(t + 1);
      if (options.proposal == Proposal::kTransition) continue;
      const GaussianProposal proposal(guide[t], options.spread, t);
      centres[i] = proposal.mean[0];
      scales[i] = proposal.factor(0, 0);
    }
  }

  Index first;
  Index count;
  Index padded;
  Array states;  // from period first - 2
  Array y;       // less its shift
  Array shifts;
  Array later_shifts;
  Array centres;
  Array scales;
  Array heights;  // the terms of a log weight that do not depend on the neighbours' values
};

template <class Equations>
EIGEN_ALWAYS_INLINE double site_height(const Equations& equations, double y, double x,
                                       double later) {
  const double log_sd = equations.transition(x).moving_log_sd();
  return log_likelihood(equations, y, x) - (std::isnan(later) ? 0 : log_sd);
}

template <Proposal Kind, class Equations>
void update_sites(const Equations equations, const Sites& neighbours, const double* normals,
                  const double* margins, Sites& sites) {
  const double* earlier = &neighbours.states[sites.first - 1];
  const double* y = sites.y.data();
  const double* shifts = sites.shifts.data();
  const double* later_shifts = sites.later_shifts.data();
  const double* scales = sites.scales.data();
  double* states = &sites.states[1];
  const double* centres = Kind == Proposal::kEkf ? sites.centres.data() : states;
  double* heights = sites.heights.data();
  const Index count = sites.padded;
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    const auto from_earlier = equations.transition(earlier[i]);
    const double later = earlier[i + 1] - later_shifts[i];
    const double current = states[i];
    const double normal = normals[i];
    const double proposed = Kind == Proposal::kTransition ? shifts[i] + from_earlier.draw(normal)
                                                          : centres[i] + scales[i] * normal;
    double height = site_height(equations, y[i], proposed, later);
    if (Kind == Proposal::kEkf) height += 0.5 * normal * normal;
    double loss =
        equations.transition(proposed).cost(later) - equations.transition(current).cost(later);
    loss = std::isnan(later) ? 0 : loss;
    if (Kind != Proposal::kTransition)
      loss += from_earlier.cost(proposed - shifts[i]) - from_earlier.cost(current - shifts[i]);
    const bool moves = margins[i] + height - loss > heights[i];
    states[i] = blend(moves, proposed, current);
    heights[i] = blend(moves, height, heights[i]);
  }
}

template <class Equations>
class ScalarSites final : public PathKernel {
 public:
  ScalarSites(const Equations& equations, ModelView& view, const MethodOptions& options,
              const std::vector<Gaussian>& guide, const Points& path, const Seed& seed)
      : equations_(equations),
        view_(view),
        proposal_(options.proposal),
        margin_rng_(seed.child(0)),
        start_rng_(seed.child(1)),
        odd_(view, options, guide, path, 1),
        even_(view, options, guide, path, 2),
        periods_(path.rows() - 1),
        sweeps_ahead_(std::max<Index>(1, kDrawnAhead / path.rows())),
        used_(sweeps_ahead_),
        normals_(Array::Zero(periods_ * sweeps_ahead_ + kVector)),
        margins_(Array::Zero((periods_ + 1) * sweeps_ahead_ + kVector)) {
    even_.states[0] = path(0, 0);
    find_heights(even_, odd_);
    find_heights(odd_, even_);
  }

  void sweep(Generator& rng, Points& path, Array& moves) override {
    if (used_ == sweeps_ahead_) draw_ahead(rng);
    const double* normals = &normals_[used_ * periods_];
    const double* margins = &margins_[used_ * (periods_ + 1)];
    update(even_, normals, margins, odd_);
    update(odd_, normals + odd_.count, margins + odd_.count, even_);
    update_start(used_++, margins[periods_]);
    write(path, moves);
  }

 private:
  void find_heights(const Sites& neighbours, Sites& sites) const {
    for (Index i = 0; i < sites.count; ++i) {
      const double x = sites.states[i + 1];
      sites.heights[i] = site_height(equations_, sites.y[i], x, neighbours.states[sites.first + i]);
      if (proposal_ != Proposal::kEkf) continue;
      const double normal = (x - sites.centres[i]) / sites.scales[i];
      sites.heights[i] += 0.5 * normal * normal;
    }
  }

  void draw_ahead(Generator& rng) {
    rng.fill_normal(normals_.data(), normals_.size() - kVector);
    margin_rng_.fill_exponential(margins_.data(), margins_.size() - kVector);
    view_.presample(sweeps_ahead_).sample(start_rng_, starts_);
    used_ = 0;
  }

  void update(const Sites& neighbours, const double* normals, const double* margins, Sites& sites) {
    if (proposal_ == Proposal::kTransition) {
      update_sites<Proposal::kTransition>(equations_, neighbours, normals, margins, sites);
    } else if (proposal_ == Proposal::kEkf) {
      update_sites<Proposal::kEkf>(equations_, neighbours, normals, margins, sites);
    } else {
      update_sites<Proposal::kRandomWalk>(equations_, neighbours, normals, margins, sites);
    }
  }

  // Period 0 is proposed from its prior.
  void update_start(Index candidate, double margin) {
    const auto cost = [&](double x) {
      const auto law = equations_.transition(x);
      return law.cost(odd_.states[1] - odd_.shifts[0]) + law.moving_log_sd();
    };
    const double proposed = starts_(candidate, 0);
    double& current = even_.states[0];
    current = blend(margin + cost(current) > cost(proposed), proposed, current);
  }

  void write(Points& path, Array& moves) const {
    const auto put = [states = path.data(), counts = moves.data()](Index t, double state) {
      counts[t] += states[t] == state ? 0.0 : 1.0;
      states[t] = state;
    };
    const double* even = even_.states.data();
    const double* odd = &odd_.states[1];
    const Index pairs = odd_.count;
#pragma omp simd
    for (Index i = 0; i < pairs; ++i) {
      put(2 * i, even[i]);
      put(2 * i + 1, odd[i]);
    }
    if (2 * pairs < path.rows()) put(2 * pairs, even[pairs]);
  }

  Equations equations_;
  ModelView& view_;
  Proposal proposal_;
  Generator margin_rng_;
  Generator start_rng_;
  Sites odd_;
  Sites even_;
  Index periods_;
  Index sweeps_ahead_;
  Index used_;
  Array normals_;  // sweep after sweep, and spare ones for the padding to read
  Array margins_;  // standard exponentials, likewise
  Points starts_;
};

}  // namespace

std::unique_ptr<PathKernel> scalar_sites_kernel(ModelView& view, const MethodOptions& options,
                                                const std::vector<Gaussian>& guide,
                                                const Points& path, const Seed& seed) {
  return std::visit(
      [&](auto equations) -> std::unique_ptr<PathKernel> {
        return std::make_unique<ScalarSites<decltype(equations)>>(equations, view, options, guide,
                                                                  path, seed);
      },
      view.model.scalar_system()->equations);
}

}  // namespace tvpkit
