#include "tvpkit/nonlinear/scalar_particles.hpp"

#include "tvpkit/nonlinear/scalar_equations.hpp"

namespace tvpkit {

void move_scalar_particles(const ScalarSystem& system, Index t, const double* y,
                           const Points& sources, const Points& normals, const Array& log_weights,
                           double* points, double* new_log_weights) {
  const auto move = [&](const auto equations) {
    const double shift = system.state_shift(t);
    const double seen = system.unshifted(t, y);
    const double constant =
        y == nullptr ? 0 : equations.observation(0).fixed_log_sd() + kHalfLogTwoPi;
    const double* source = sources.data();
    const double* normal = normals.data();
    const double* log_weight = log_weights.data();
    const Index count = sources.rows();
#pragma omp simd
    for (Index i = 0; i < count; ++i)
      points[i] = shift + equations.transition(source[i]).draw(normal[i]);
#pragma omp simd
    for (Index i = 0; i < count; ++i)
      new_log_weights[i] = (log_weight[i] - constant) + log_likelihood(equations, seen, points[i]);
  };
  std::visit(move, system.equations);
}

}  // namespace tvpkit
