// The draw for one equation with a few independent random-walk coefficients, which is most of a
// VAR's sweep. It takes the same normals as the general draw and gives the same path, but its
// vectors have a fixed number of packets, and each pass does all that it can.
#include <algorithm>
#include <cmath>

#include "tvpkit/linear/downdate.hpp"
#include "tvpkit/linear/simulation_smoother.hpp"

namespace tvpkit {

// Columns of m numbers are read a whole Column at a time, and so run on into the next. The excess
// is multiplied by zero, or overwritten by the next period.
template <int Packets>
void SimulationSmoother::draw_narrow(Generator& rng, const Equations& data, const StateLaw& law,
                                     Matrix& path) {
  constexpr int kRows = Packets * kPacket;
  using Column = Eigen::Array<double, kRows, 1>;
  using Square = Eigen::Array<double, kRows, kRows>;
  using Slot = Eigen::Map<Column>;
  const Index m = data.x.rows();
  const Index periods = data.y.cols();
  const Index size = m * periods;
  const auto padded_column = [m](const Vector& values) {
    Column column = Column::Zero();
    std::copy_n(values.data(), m, column.data());
    return column;
  };
  const Column initial_variances = padded_column(law.initial.variances());
  const Column variances = padded_column(law.drift.variances());
  const Column initial_sds = initial_variances.sqrt();
  const Column sds = variances.sqrt();

  flat_.resize(2 * size + periods + 2 * kRows);
  double* regressors = flat_.data();
  double* normals = regressors + size + kRows;
  double* noise = normals + size;  // and then v_t / F_t
  std::fill_n(std::copy_n(data.x.data(), size, regressors), kRows, 0.0);
  rng.fill_normal(normals, size + periods);
  std::fill_n(noise + periods, kRows, 0.0);
  reshape(gains_, kRows, periods);
  double* gains = gains_.data();
  const double* y = data.y.data();
  const double* noise_sds = data.noise_factor.data();

  // Q is added a column at a time, since a store to the diagonal alone would stall the next load.
  Square cov = Square::Zero();
  Square drift = Square::Zero();
  cov.matrix().diagonal() = initial_variances;
  drift.matrix().diagonal() = variances;
  Column state = padded_column(law.initial_mean) + initial_sds * Slot(normals);
  Column projected = initial_variances * Slot(regressors);
  const Column in_use = padded_column(Vector::Ones(m));
  for (Index t = 0; t < periods; ++t) {
    const double* x = regressors + t * m;
    const Column regressor = Eigen::Map<const Column>(x) * in_use;
    Column root = Column::Zero();  // P x / sqrt(F)
    if (std::isnan(y[t])) {
      noise[t] = 0;
      Slot(gains + t * kRows).setZero();
    } else {
      const double variance = (regressor * projected).sum() + noise_sds[t] * noise_sds[t];
      if (!(variance > 0 && variance < kInfinity)) fail_on_forecast_variance(t);
      const double precision = 1 / variance;
      const double error = y[t] - noise_sds[t] * noise[t] - (regressor * state).sum();
      root = projected * (std::sqrt(variance) * precision);
      noise[t] = error * precision;
      Slot(gains + t * kRows) = projected * precision;
      state += projected * noise[t];
    }
    if (t + 1 == periods) break;
    state += sds * Slot(normals + (t + 1) * m);
    projected.setZero();
    for (Index j = 0; j < m; ++j) {
      const Column column = (cov.col(j) + drift.col(j)) - root * root[j];
      cov.col(j) = column;
      projected += column * x[m + j];
    }
  }

  // Each period's gain gives way to its increment: that of the prior, plus Q r_t.
  Column score = Column::Zero();
  for (Index t = periods - 1; t >= 0; --t) {
    Slot slot(gains + t * kRows);
    score += (Slot(regressors + t * m) * in_use) * (noise[t] - (slot * score).sum());
    slot = sds * Slot(normals + t * m) + variances * score;
  }
  state = padded_column(law.initial_mean) + initial_sds * Slot(normals) + initial_variances * score;
  Slot{regressors} = state;
  for (Index t = 1; t < periods; ++t) Slot(regressors + t * m) = state += Slot(gains + t * kRows);
  path = MatrixView(regressors, m, periods);
}

bool SimulationSmoother::try_one_equation(Generator& rng, const Equations& data,
                                          const StateLaw& law, Matrix& path) {
  if (data.y.rows() > 1 || law.transition.size() > 0 || !law.drift.is_diagonal() ||
      !law.initial.is_diagonal()) {
    return false;
  }
  const Index packets = padded(data.x.rows()) / kPacket;
  if (packets == 1) draw_narrow<1>(rng, data, law, path);
  if (packets == 2) draw_narrow<2>(rng, data, law, path);
  if (packets == 3) draw_narrow<3>(rng, data, law, path);
  if (packets == 4) draw_narrow<4>(rng, data, law, path);
  if (packets > 4) draw_wide(rng, data, law, path);
  return packets >= 1;
}

}  // namespace tvpkit
