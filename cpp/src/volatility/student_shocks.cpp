#include "tvpkit/volatility/student_shocks.hpp"

#include "tvpkit/random/distributions.hpp"
#include "tvpkit/sampling/slice.hpp"
#include "tvpkit/volatility/multi_move.hpp"

namespace tvpkit {

StudentShocks::StudentShocks(Index series, Index periods)
    : degrees(Vector::Constant(series, 10)), factors(Matrix::Ones(series, periods)) {}

void StudentShocks::start(Generator& rng) {
  for (double& each : degrees) each = kFewestDegrees + 8 * std::exp(rng.normal());
  factors.setOnes();
}

void StudentShocks::draw(Generator& rng, Index i, const Array& shocks, const Array& h) {
  const Index periods = shocks.size();
  Array squares(periods);
  double observed = 0;
#pragma omp simd reduction(+ : observed)
  for (Index t = 0; t < periods; ++t) {
    const double square = shocks[t] * shocks[t];
    squares[t] = standardise(square >= 0 ? square : 0.0, h[t]);
    observed += square >= 0 ? 1.0 : 0.0;
  }
  const double start = std::log(degrees[i] - kFewestDegrees);
  const double drawn = slice_step(rng, start, 3, 2, [&](double log_excess) {
    const double nu = kFewestDegrees + std::exp(log_excess);
    const double inverse = 1 / nu;
    return log_prior_of_degrees(nu) + observed * log_t_constant(nu) -
           0.5 * (nu + 1) *
               sum_over(periods, [&](Index t) { return positive_log(1 + inverse * squares[t]); });
  });
  const double nu = degrees[i] = kFewestDegrees + std::exp(drawn);
  for (Index t = 0; t < periods; ++t) {
    const double shape = (std::isnan(shocks[t]) ? nu : nu + 1) / 2;
    factors(i, t) = std::sqrt(0.5 * (nu + squares[t]) / draw_gamma(rng, shape));
  }
}

}  // namespace tvpkit
