#include "tvpkit/tvp/var_forecast.hpp"

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/linear/covariance.hpp"
#include "tvpkit/products.hpp"
#include "tvpkit/tvp/dense_relations.hpp"
#include "tvpkit/tvp/missing_values.hpp"
#include "tvpkit/volatility/student_shocks.hpp"

namespace tvpkit {
namespace {

// The n x steps path that follows `last`.
Matrix future_path(Generator& rng, const DriftDraws& law, Index draw, const VectorView& last,
                   Index steps) {
  const Index n = last.size();
  Matrix path = Matrix::Zero(n, steps);
  if (law.spread != nullptr) {
    Covariance drift;
    if (law.full) {
      drift.set(MatrixView(law.spread + draw * n * n, n, n), "a drift covariance");
    } else {
      drift.set_diagonal(VectorView(law.spread + draw * n, n));
    }
    drift.draw(rng, MatrixSpan(path.data(), n, steps));
    const Index m = law.centre.size();
    for (Index i = 0; m > 0 && i < path.size(); i += m)
      path(i) -= dot(&path(i), law.centre.data(), m);
  }
  if (law.level != nullptr)
    path.colwise() += (1 - law.persistence) * VectorView(law.level + draw * n, n);
  path.col(0) += law.persistence * last;
  for (Index s = 1; s < steps; ++s) path.col(s) += law.persistence * path.col(s - 1);
  return path;
}

// Writes each step's mean and covariance given the parameters, from the responses to its shocks.
void write_moments(const StoredPaths& future, const Matrix& exog, Matrix series, double* means,
                   double* covs) {
  const Index k = future.k;
  const Index steps = future.periods;
  series.rightCols(steps).setZero();
  for (Index s = 0; s < steps; ++s) {
    double* now = &series(0, future.lags + s);
    future.at(0, s).add_deterministic(exog, s, now);
    future.at(0, s).add_lags(now, now);
  }
  MatrixSpan(means, k, steps) = series.rightCols(steps);
  std::fill_n(covs, k * k * steps, 0.0);
  Matrix impact(k, k);
  for (Index first = 0; first < steps; ++first) {
    future.at(0, first).write_impact(impact.data());
    for (Index shock = 0; shock < k; ++shock) {
      series.setZero();
      series.col(future.lags + first) = impact.col(shock);
      for (Index s = first; s < steps; ++s) {
        double* now = &series(0, future.lags + s);
        future.at(0, s).add_lags(now, now);
        for (Index j = 0; j < k; ++j) add_scaled(covs + (s * k + j) * k, now[j], now, k);
      }
    }
    if (steps > 100) heartbeat();
  }
}

// `relations` is empty for the recursive model.
void write_first_impact(const DatedVar& var, const Matrix& relations, double* out) {
  if (relations.size() == 0) return var.write_impact(out);
  const std::optional<Matrix> impact = inverse(relations);
  if (!impact) throw NumericalError("the relations are singular");
  for (Index j = 0; j < var.k; ++j)
    VectorSpan(out + j * var.k, var.k) = impact->col(j) * std::exp(0.5 * var.h[j]);
}

}  // namespace

void forecast(const StoredPaths& paths, const VarSample& sample, const ForecastRequest& request,
              const Seed& seed, const Execution& execution, const ForecastOutput& out) {
  const Index k = paths.k;
  const Index steps = request.conditions.cols();
  sample.check(paths);
  std::vector<Index> free = gaps_in(request.conditions);
  const bool conditional = static_cast<Index>(free.size()) < k * steps;
  for (Index& position : free) position += k * paths.lags;

  run_tasks(paths.draws, execution, [&](Index draw) {
    Generator rng(seed.child(draw));
    const DatedVar last = paths.at(draw, paths.periods - 1);
    const Matrix coef =
        future_path(rng, request.coef, draw, {last.coef, k * paths.regressors}, steps);
    Matrix a = future_path(rng, request.a, draw, {last.a, pairs_before(k)}, steps);
    const bool dense = request.a_dense != nullptr;
    const double* last_h = dense ? request.shock_h + ((draw + 1) * paths.periods - 1) * k : last.h;
    Matrix h = future_path(rng, request.h, draw, {last_h, k}, steps);
    const Matrix relations =
        dense ? with_unit_diagonal(request.a_dense + draw * k * (k - 1), k) : Matrix();
    if (out.first_impacts != nullptr)
      write_first_impact({paths, nullptr, a.data(), h.data()}, relations,
                         out.first_impacts + draw * k * k);
    for (Index i = 0; request.degrees != nullptr && i < h.size(); ++i)
      h(i) += std::log(draw_tail(rng, request.degrees[draw * k + i % k]));
    if (dense)
      write_recursive_form(relations, Matrix(h), {a.data(), a.rows(), steps}, {h.data(), k, steps});
    const StoredPaths future({paths, coef.data(), a.data(), h.data()}, 1, steps);

    Matrix series = Matrix::Zero(k, paths.lags + steps);
    series.leftCols(paths.lags) = sample.completed(draw).rightCols(paths.lags);
    if (out.means != nullptr) {
      write_moments(future, request.exog, series, out.means + draw * steps * k,
                    out.covs + draw * steps * k * k);
    }
    Matrix impact(k, k);
    for (Index s = 0; s < steps; ++s) {
      double* now = &series(0, paths.lags + s);
      future.at(0, s).write_impact(impact.data());
      for (Index j = 0; j < k; ++j) add_scaled(now, rng.normal(), &impact(0, j), k);
      future.at(0, s).add_deterministic(request.exog, s, now);
      future.at(0, s).add_lags(now, now);
    }
    if (!series.allFinite())
      throw NumericalError("an explosive draw overflowed; ask for fewer steps, or stable=True");
    if (conditional) {
      series.rightCols(steps) =
          request.conditions.array().isNaN().select(series.rightCols(steps), request.conditions);
      draw_missing(rng, future, request.exog, free, series);
    }
    MatrixSpan(out.values + draw * steps * k, k, steps) = series.rightCols(steps);
    heartbeat(1);
  });
}

}  // namespace tvpkit
