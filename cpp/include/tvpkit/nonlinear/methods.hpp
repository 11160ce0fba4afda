// The filters and smoothers of Tanizaki (2000, section 3). Each has a source file of its own.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "tvpkit/nonlinear/cloud.hpp"
#include "tvpkit/nonlinear/model.hpp"
#include "tvpkit/sampling/resampling.hpp"

namespace tvpkit {

enum class Proposal : std::uint8_t { kTransition, kGuided, kEkf, kRandomWalk, kUniform, kParticle };
enum class ParticleSmoother : std::uint8_t { kMarginal, kPaths, kGenealogy };

// Each method reads the options that concern it.
struct MethodOptions {
  Index size = 1;  // nodes, particles or draws
  Index burn = 0;  // of those draws
  Proposal proposal = Proposal::kTransition;
  double spread = 1;  // the survey's c, which multiplies the extended Kalman filter's variances
  bool ekf_nodes = false;
  bool ekf_start = false;
  bool antithetic = false;
  Resampling resampling = Resampling::kSystematic;
  double ess_threshold = 1;  // a fraction of `size`
  ParticleSmoother smoother = ParticleSmoother::kMarginal;
  bool full_weights = false;
  bool needs_loglike = true;  // false lets a method leave out one that would cost extra draws
  Index tries = 1;            // of rejection sampling
  Index particles = 2;        // of particle Gibbs
  Vector lower;               // of the uniform proposal
  Vector upper;
};

struct Report {
  double loglike = 0;
  std::map<std::string, Array> health;  // each by period; NaN where it does not apply
};

class Method {
 public:
  Method(const NonlinearModel& model, const MatrixView& y, MethodOptions options, const Seed& seed);
  virtual ~Method() = default;

  // Passes on each period t given the data up to t - steps_ahead.
  Report filter(Index steps_ahead, const Sink& sink);
  // `filtered`, if given, receives the forward pass of a smoother that has one.
  Report smooth(const Sink& sink, const Sink& filtered = {});
  // The same with moment_sink(out), which some methods can do without storing their draws.
  virtual Report smooth_moments(const MomentSeries& out, const Sink& filtered);

 protected:
  // The filter. `step` returns log p(y_t | the past), and y is null where it is missing.
  virtual void start(Cloud& cloud);
  virtual double step(Index t, const double* y, const Cloud& previous, Cloud& next) = 0;
  // The default runs the filter and reweights its points by equation (37).
  virtual void run_smoother(const Sink& sink);

  // A step with nothing observed, by simulation.
  void propagate(Index t, const Cloud& previous, Cloud& next);
  // Passes on the filter's clouds of periods 0, ..., T, or returns them.
  void run_filter(const Sink& sink);
  std::vector<Cloud> filter_history();
  // Sets next.log_weights to log p(point | the past) + log_volumes, and drops impossible points.
  void integrate_transition(const Law& transition, const Cloud& previous, const Array& log_volumes,
                            Cloud& next, Index t);
  void note(const char* name, Index t, double value);

  ModelView view_;
  MethodOptions options_;
  Seed seed_;
  Generator rng_;
  Report report_;

 private:
  Sink filtered_;
  bool looking_ahead_ = false;
};

using MethodPointer = std::unique_ptr<Method>;
using MethodFactory = MethodPointer(const NonlinearModel& model, const MatrixView& y,
                                    const MethodOptions& options, const Seed& seed);
MethodFactory grid_method;
MethodFactory importance_method;
MethodFactory particle_method;
MethodFactory rejection_method;
MethodFactory mcmc_method;
MethodFactory quasi_method;

}  // namespace tvpkit
