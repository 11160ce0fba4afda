// Smoothing by a Markov chain on the whole path (section 3.5). The filter runs such a chain up to
// each period in turn, which costs O(T^2).
#include <optional>

#include "tvpkit/nonlinear/path_kernels.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

// Of the particle filter that supplies the first path.
constexpr Index kStartingParticles = 200;

// For the gaps g = path - origin: column j of `sums` gains g_j, and column j d + l of `products`
// gains g_j g_l, for l <= j.
void add_gaps(const Points& path, const Points& origin, Points& sums, Matrix& products) {
  const Index rows = path.rows();
  for (Index j = 0; j < path.cols(); ++j) {
    const double* values = &path(0, j);
    const double* origins = &origin(0, j);
    double* sum = &sums(0, j);
    double* squares = &products(0, j * path.cols() + j);
#pragma omp simd
    for (Index t = 0; t < rows; ++t) {
      const double gap = values[t] - origins[t];
      sum[t] += gap;
      squares[t] += gap * gap;
    }
    for (Index l = 0; l < j; ++l) {
      products.col(j * path.cols() + l) +=
          (path.col(j) - origin.col(j)).cwiseProduct(path.col(l) - origin.col(l));
    }
  }
}

class Mcmc final : public Method {
 public:
  Mcmc(const NonlinearModel& model, const MatrixView& y, const MethodOptions& options,
       const Seed& seed)
      : Method(model, y, options, seed), y_(y) {
    report_.loglike = kNaN;
    if (options.proposal == Proposal::kEkf || options.proposal == Proposal::kRandomWalk ||
        options.ekf_start) {
      ekf_.emplace(view_);
    }
  }

 private:
  double step(Index t, const double* y, const Cloud& previous, Cloud& next) override {
    if (y == nullptr) {
      propagate(t, previous, next);
      return 0;
    }
    next.points.resize(options_.size, view_.model.states);
    const Array rates =
        run_chain(t, ekf_ ? ekf_->filtered : std::vector<Gaussian>(),
                  [&](Index draw, const Points& path) { next.points.row(draw) = path.row(t); });
    next.weigh_equally(options_.burn);
    note("acceptance", t, rates[t]);
    return 0;
  }

  void run_smoother(const Sink& sink) override {
    const Index periods = view_.periods();
    const Index d = view_.model.states;
    const Index kept = options_.size - options_.burn;
    Matrix draws((periods + 1) * d, kept);
    smooth_paths([&](Index draw, const Points& path) {
      draws.col(draw) = VectorView(path.data(), path.size());
    });
    Cloud cloud;
    cloud.points.resize(kept, d);
    cloud.weigh_equally();
    for (Index t = 0; t <= periods; ++t) {
      for (Index j = 0; j < d; ++j) cloud.points.col(j) = draws.row(t + j * (periods + 1));
      sink(t, cloud);
    }
  }

  // Sums are taken about the first kept path, so that a large level does not swamp a variance.
  Report smooth_moments(const MomentSeries& out, const Sink& /*filtered*/) override {
    const Index periods = view_.periods();
    const Index d = view_.model.states;
    Points origin;
    Points sums = Points::Zero(periods + 1, d);
    Matrix products = Matrix::Zero(periods + 1, d * d);
    smooth_paths([&](Index draw, const Points& path) {
      if (draw == 0) origin = path;
      add_gaps(path, origin, sums, products);
    });
    const auto kept = static_cast<double>(options_.size - options_.burn);
    for (Index t = 1; t <= periods; ++t) {
      const Vector gap = sums.row(t) / kept;
      out.mean(t - 1) = origin.row(t).transpose() + gap;
      for (Index j = 0; j < d; ++j) {
        for (Index l = 0; l <= j; ++l)
          out.cov(t - 1)(j, l) = out.cov(t - 1)(l, j) =
              products(t, j * d + l) / kept - gap[j] * gap[l];
      }
      require_finite_moments(out, t);
    }
    return report_;
  }

  // Passes on each path after the burn-in, numbered from 0.
  template <class Record>
  void smooth_paths(const Record& record) {
    smoothing_ = true;
    const Array rates =
        run_chain(view_.periods(), ekf_ ? ekf_->smoothed() : std::vector<Gaussian>(),
                  [&](Index sweep, const Points& path) {
                    if (sweep >= options_.burn) record(sweep - options_.burn, path);
                  });
    for (Index t = 1; t <= view_.periods(); ++t) note("acceptance", t, rates[t]);
  }

  // Returns each period's share of sweeps in which it moved.
  template <class Record>
  Array run_chain(Index end, const std::vector<Gaussian>& guide, const Record& record) {
    Points path = first_path(end, guide);
    const auto kernel = make_kernel(guide, path);
    Array moves = Array::Zero(end + 1);
    for (Index draw = 0; draw < options_.size; ++draw) {
      kernel->sweep(rng_, path, moves);
      record(draw, path);
      if (draw % 4 == 3) heartbeat(smoothing_ ? 4 : 0);
    }
    return moves / static_cast<double>(options_.size);
  }

  std::unique_ptr<PathKernel> make_kernel(const std::vector<Gaussian>& guide, const Points& path) {
    if (options_.proposal == Proposal::kParticle)
      return particle_gibbs_kernel(view_, options_.particles);
    const bool scalar =
        view_.model.scalar_system() != nullptr && options_.proposal != Proposal::kUniform;
    return (scalar ? scalar_sites_kernel : single_site_kernel)(
        view_, options_, guide, path, seed_.child(path.rows() - 1).child(1));
  }

  // The survey starts at the extended Kalman estimates, which may be impossible or in the wrong
  // mode.
  Points first_path(Index end, const std::vector<Gaussian>& guide) {
    Points path(end + 1, view_.model.states);
    if (options_.ekf_start) {
      for (Index t = 0; t <= end; ++t) path.row(t) = guide[t].mean;
      return path;
    }
    MethodOptions options;
    options.size = kStartingParticles;
    options.smoother = ParticleSmoother::kGenealogy;
    // As a task of its own, so that its steps are not counted as progress.
    run_tasks(1, {}, [&](Index /*task*/) {
      particle_method(view_.model, MatrixView(y_.data(), y_.rows(), end), options,
                      seed_.child(end).child(0))
          ->smooth([&](Index t, const Cloud& cloud) { path.row(t) = cloud.points.row(0); });
    });
    return path;
  }

  MatrixView y_;
  bool smoothing_ = false;  // progress is then counted in sweeps
  std::optional<ExtendedKalman> ekf_;
};

}  // namespace

MethodPointer mcmc_method(const NonlinearModel& model, const MatrixView& y,
                          const MethodOptions& options, const Seed& seed) {
  return std::make_unique<Mcmc>(model, y, options, seed);
}

}  // namespace tvpkit
