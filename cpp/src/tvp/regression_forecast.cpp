#include "tvpkit/tvp/regression_forecast.hpp"

#include <cmath>

#include "tvpkit/linear/covariance.hpp"
#include "tvpkit/products.hpp"
#include "tvpkit/volatility/student_shocks.hpp"

namespace tvpkit {

Matrix forecast_regression(Generator& rng, const RegressionEnds& ends, const Matrix& varying) {
  const Index p = varying.rows();
  const Index steps = varying.cols();
  Matrix out(steps, ends.volatility.cols());
  Matrix path(p, steps + 1);
  Covariance drift;
  for (Index draw = 0; draw < out.cols(); ++draw) {
    double h = ends.volatility(0, draw);
    const double level = ends.volatility(1, draw);
    const double phi = ends.volatility(2, draw);
    const double sd = ends.volatility(3, draw);
    for (Index t = 0; t < steps; ++t) {
      h = level + phi * (h - level) + sd * rng.normal();
      out(t, draw) = std::exp(0.5 * h) * rng.normal();
      if (ends.degrees.size() > 0) out(t, draw) *= std::sqrt(draw_tail(rng, ends.degrees[draw]));
    }
    if (p == 0) continue;

    drift.set(MatrixView(&ends.drift_cov(0, draw), p, p), "the drift covariance");
    path.col(0) = ends.coef.col(draw);
    drift.draw(rng, MatrixSpan(&path(0, 1), p, steps));
    for (Index t = 0; t < steps; ++t) {
      add_product(path.middleCols(t + 1, 1), ends.transition, path.middleCols(t, 1));
      out(t, draw) += dot(&varying(0, t), &path(0, t + 1), p);
    }
  }
  return out;
}

}  // namespace tvpkit
