#include "tvpkit/tvp/walk_steps.hpp"

#include <algorithm>

#include "tvpkit/tvp/short_columns.hpp"

namespace tvpkit {
namespace {

constexpr double kSpacingScatter = 0.6;  // the sd of the log of the knots' spacing

// As draw_sd_ratio, for a log likelihood with about this stiffness in s. Where that says less than
// the law does, a draw from the law is a good proposal, and forgets the current value. The test
// reads stiffness / variance, which s leaves as it is.
template <class Gain>
double draw_stiff_sd_ratio(Generator& rng, const InverseGamma& law, double& variance,
                           double stiffness, const Gain& gain) {
  if (stiffness * law.rate > 4 * law.shape * law.shape * variance)
    return draw_sd_ratio(rng, law, variance, gain);
  const double proposal = law.rate / draw_gamma(rng, law.shape);
  const double ratio = std::sqrt(proposal / variance);
  if (proposal > law.upper || !rng.accept(gain(ratio) - gain(1.0))) return 1;
  variance = proposal;
  return ratio;
}

}  // namespace

void add_fitted_by_time(const Matrix& x, const MatrixIn& paths, double scale, double* out) {
  const Index periods = x.rows();
  const Index stride = paths.outerStride();
  Index j = 0;
  for (; j + 4 <= x.cols(); j += 4) {
    const double* a = &x(0, j);
    const double* b = paths.data() + j * stride;
#pragma omp simd
    for (Index t = 0; t < periods; ++t) {
      out[t] +=
          scale * (a[t] * b[t] + a[t + periods] * b[t + stride] +
                   a[t + 2 * periods] * b[t + 2 * stride] + a[t + 3 * periods] * b[t + 3 * stride]);
    }
  }
  for (; j < x.cols(); ++j) {
    const double* a = &x(0, j);
    const double* b = paths.data() + j * stride;
#pragma omp simd
    for (Index t = 0; t < periods; ++t) out[t] += scale * (a[t] * b[t]);
  }
}

void EquationDraw::set_prior(const Vector& initial_means, const Vector& initial_variances,
                             const Vector& variances) {
  law_.initial_mean = initial_means;
  law_.initial.set_diagonal(initial_variances);
  law_.drift.set_diagonal(variances);
}

void EquationDraw::redraw(Generator& rng, const Regressors& x, EquationFit& fit,
                          const MatrixOut& paths) {
  const Index periods = paths.rows();
  add_fitted_by_time(x.by_time, paths, 1, fit.residuals.data());
  reshape(y_, 1, periods);
  reshape(sds_, 1, periods);
  double* y = y_.data();
  double* sds = sds_.data();
  const double* targets = fit.residuals.data();
  const double* precisions = fit.precisions.data();
#pragma omp simd
  for (Index t = 0; t < periods; ++t) {
    const double target = targets[t];
    y[t] = precisions[t] > 0 ? target : kNaN;
    sds[t] = std::sqrt(1 / precisions[t]);
  }
  smoother_.draw(rng, {y_, x.by_period, sds_}, law_, drawn_);
  write_transposed(drawn_, paths);
  add_fitted_by_time(x.by_time, paths, -1, fit.residuals.data());
}

void WalkSteps::load(const DriftingCoefficients& walks) {
  reshape(paths, walks.path.cols(), walks.path.rows());
  write_transposed(walks.path, paths);
}

void WalkSteps::store(DriftingCoefficients& walks) const { write_transposed(paths, walks.path); }

void WalkSteps::draw_equation(Generator& rng, const DriftingCoefficients& walks, Index equation,
                              const Regressors& x, EquationFit& fit) {
  const Index m = x.by_time.cols();
  const Index first = equation * m;
  equation_.set_prior(walks.prior().initial_mean.segment(first, m),
                      walks.prior().initial_cov.diagonal().segment(first, m),
                      walks.variances.segment(first, m));
  equation_.redraw(rng, x, fit, paths.middleCols(first, m));
}

// It costs about as much as a draw of the paths, and seldom finds a stand-in in a wide equation.
bool WalkSteps::move_drifts(Generator& rng, DriftingCoefficients& walks, Index equation,
                            const Regressors& x, const EquationFit& fit) {
  const Index m = x.by_time.cols();
  const Index first = equation * m;
  const Vector& chances = walks.prior().chances;
  if (m < 2 || m > kWidestSelection || chances.size() == 0 ||
      walks.variances.segment(first, m).isZero(0))
    return false;
  std::vector<WalkPrior> priors;
  for (Index i = first; i < first + m; ++i) priors.push_back(walks.prior().walk(i));
  Array y = fit.residuals;
  add_fitted_by_time(x.by_time, paths.middleCols(first, m), 1, y.data());
  // A narrow equation can afford both steps.
  const bool pair = m <= 8 || rng.uniform() < 0.3;
  double* variances = &walks.variances[first];
  bool changed = false;
  if (pair) changed = select_pair(rng, priors, x.by_period, y, fit.precisions, variances);
  if (m <= 8 || !pair)
    changed = exchange_drifts(rng, priors, x.by_period, y, fit.precisions, variances) || changed;
  return changed;
}

void WalkSteps::draw_variances(Generator& rng, DriftingCoefficients& walks, Index equation,
                               const Regressors& x, EquationFit& fit) {
  const DriftPrior& prior = walks.prior();
  const Index m = x.by_time.cols();
  for (Index j = 0; j < m; ++j) {
    const Index i = equation * m + j;
    if (prior.chances.size() > 0 && prior.may_drift(i))
      select_drift(rng, walks, i, &x.by_time(0, j), fit);
    if (walks.variances[i] > 0) rescale_bridges(rng, walks, i, &x.by_time(0, j), fit);
  }
}

void WalkSteps::update_lone_equation(Generator& rng, DriftingCoefficients& walks,
                                     const Regressors& x, EquationFit& fit) {
  if (move_drifts(rng, walks, 0, x, fit)) draw_equation(rng, walks, 0, x, fit);
  draw_variances(rng, walks, 0, x, fit);
  store(walks);
}

// The walk is taken less its first value, so that its likelihood is a sum of small terms.
void WalkSteps::select_drift(Generator& rng, DriftingCoefficients& walks, Index i, const double* x,
                             EquationFit& fit) {
  const Eigen::Map<const Array> regressor(x, paths.rows());
  auto path = paths.col(i).array();
  const double origin = path[0];
  selection_.information = fit.precisions * regressor.square();
  selection_.pull = fit.precisions * regressor * (fit.residuals + regressor * (path - origin));
  WalkPrior prior = walks.prior().walk(i);
  prior.initial_mean -= origin;
  if (!selection_.update(rng, prior, walks.variances[i], drawn_)) return;
  fit.residuals -= regressor * (drawn_ - (path - origin));
  path = drawn_ + origin;
}

void WalkSteps::rescale_bridges(Generator& rng, DriftingCoefficients& walks, Index i,
                                const double* x, EquationFit& fit) {
  const Index periods = paths.rows();
  const auto length = static_cast<double>(periods);
  const InverseGamma& prior = walks.prior().variances[i];
  const double persistence = walks.own_persistence(i);
  // A prior this tight leaves the conjugate draw mixing well on its own.
  if (prior.shape > length || std::isnan(persistence)) return;
  const double* precisions = fit.precisions.data();
  double* residuals = fit.residuals.data();
  double* path = &paths(0, i);

  // The best spacing is about sqrt(4 / signal-to-noise ratio). It is drawn around that, so it
  // depends on the variance, and its density joins the likelihood.
  const double information =
      sum_over(periods, [=](Index t) { return x[t] * x[t] * precisions[t]; });
  double& variance = walks.variances[i];
  double scatter = rng.normal();
  const double spacing =
      std::sqrt(4 * length / (variance * information)) * inline_exp(kSpacingScatter * scatter);
  const auto pitch = static_cast<Index>(std::clamp(spacing, 2.0, 4 * length));
  // Where the knots outweigh the prior, they hold the variance back, so others take their turn.
  for (int turn = length > prior.shape * spacing ? 3 : 1; turn > 0; --turn) {
    bridges_.split(path, periods, Knots(rng, pitch), persistence);
    if (walks.prior().stationary) bridges_.add_stationary_start(path[0], persistence);
    const double* deviations = bridges_.deviations().data();
    double pull = 0;
    double stiffness = 0;
#pragma omp simd reduction(+ : pull, stiffness)
    for (Index t = 0; t < periods; ++t) {
      const double effect = x[t] * deviations[t];
      const double weighted = precisions[t] * effect;
      pull += weighted * residuals[t];
      stiffness += weighted * effect;
    }
    const auto scatter_at = [&](double s) { return scatter + positive_log(s) / kSpacingScatter; };
    const double ratio =
        draw_stiff_sd_ratio(rng, bridges_.given_knots(prior), variance, stiffness, [&](double s) {
          const double z = scatter_at(s);
          return (s - 1) * (pull - 0.5 * (s - 1) * stiffness) - 0.5 * z * z;
        });
    if (ratio == 1) continue;
    scatter = scatter_at(ratio);
#pragma omp simd
    for (Index t = 0; t < periods; ++t) {
      const double step = (ratio - 1) * deviations[t];
      residuals[t] -= step * x[t];
      path[t] += step;
    }
  }
}

}  // namespace tvpkit
