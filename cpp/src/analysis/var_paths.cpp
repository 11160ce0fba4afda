#include "tvpkit/analysis/var_paths.hpp"

#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {

Matrix VarPaths::average_sds(ShockKind kind) const {
  Matrix averages(k, draws);
  Matrix sds(k, periods);
  Matrix impact(k, k);
  Vector scratch;
  for (Index draw = 0; draw < draws; ++draw) {
    for (Index t = 0; t < periods; ++t) {
      const DatedVar var = at(draw, t, scratch);
      if (kind == ShockKind::kRecursive) {
        for (Index i = 0; i < k; ++i) sds(i, t) = inline_exp(0.5 * var.h[i]);
      } else {
        var.write_impact(impact.data());
        sds.col(t) = impact.rowwise().norm();
      }
    }
    averages.col(draw) = sds.rowwise().mean();
  }
  return averages;
}

void VarSample::check(const VarPaths& paths) const {
  require(series.rows() == paths.k && series.cols() == paths.lags + paths.periods &&
              exog.rows() == paths.exogenous() && exog.cols() == paths.periods &&
              imputed.rows() == static_cast<Index>(gaps_in(series).size()) &&
              imputed.cols() == paths.draws,
          "the sample does not match the paths");
}

Matrix VarSample::completed(Index draw) const {
  Matrix values = series;
  Index gap = 0;
  for (const Index position : gaps_in(series)) values(position) = imputed(gap++, draw);
  return values;
}

std::vector<Index> gaps_in(const Matrix& series) {
  std::vector<Index> gaps;
  for (Index i = 0; i < series.size(); ++i) {
    if (std::isnan(series(i))) gaps.push_back(i);
  }
  return gaps;
}

}  // namespace tvpkit
