// One period of the quasi-filter or quasi-smoother, on a model's inline equations.
#include "tvpkit/nonlinear/quasi_stretches.hpp"
#include "tvpkit/nonlinear/scalar_equations.hpp"

namespace tvpkit {
namespace {

// A proposal's key is the point itself.
template <class Equations, bool FromGuide, bool HasLater>
struct EquationTarget {
  Equations equations;
  const double* proposals;
  const double* heights;
  const double* earlier;
  const double* later;
  double shift;
  double later_shift;

  EIGEN_ALWAYS_INLINE double key(Index j) const { return proposals[j]; }
  EIGEN_ALWAYS_INLINE static double point(double key) { return key; }
  EIGEN_ALWAYS_INLINE double height(Index j) const { return heights[j]; }
  EIGEN_ALWAYS_INLINE double cost(Index i, double x) const {
    const auto back = [&] { return equations.transition(earlier[i]).cost(x - shift); };
    const auto ahead = [&] { return equations.transition(x).cost(later[i] - later_shift); };
    return !HasLater ? back() : FromGuide ? back() + ahead() : ahead();
  }
};

template <bool FromGuide, bool HasLater, class Equations>
Index run_period(const Equations equations, const ScalarSystem& system, const QuasiPeriod& period,
                 double* proposals, double* heights, const Array& margins, double* out) {
  const Index count = margins.size();
  const double* earlier = period.earlier;
  const double shift = system.state_shift(period.t);
  const double y = system.unshifted(period.t, period.y);
  const double centre = FromGuide ? period.guide->mean[0] : 0;
  const double scale = FromGuide ? period.guide->factor(0, 0) : 0;
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    const double normal = proposals[i];
    const double x =
        FromGuide ? centre + scale * normal : shift + equations.transition(earlier[i]).draw(normal);
    double height = log_likelihood(equations, y, x);
    if (FromGuide) height += 0.5 * normal * normal;
    if (HasLater) height -= equations.transition(x).moving_log_sd();
    proposals[i] = x;
    heights[i] = height;
  }
  const EquationTarget<Equations, FromGuide, HasLater> target{
      equations,
      proposals,
      heights,
      earlier,
      period.later,
      shift,
      HasLater ? system.state_shift(period.t + 1) : 0};
  return run_in_stretches(target, margins.data(), count, out);
}

}  // namespace

Index run_scalar_quasi(const ScalarSystem& system, const QuasiPeriod& period, Points& normals,
                       Array& heights, const Array& margins, Points& out) {
  heights.resize(margins.size());
  reshape(out, margins.size(), 1);
  return std::visit(
      [&](auto equations) {
        using Equations = decltype(equations);
        const auto run = period.later == nullptr   ? run_period<true, false, Equations>
                         : period.guide == nullptr ? run_period<false, true, Equations>
                                                   : run_period<true, true, Equations>;
        return run(equations, system, period, normals.data(), heights.data(), margins, out.data());
      },
      system.equations);
}

}  // namespace tvpkit
