#include "tvpkit/analysis/decompositions.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "tvpkit/products.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {
namespace {

// Turns responses into shares, laid out as they are: shocks x k (step + 1).
class VarianceShares {
 public:
  VarianceShares(const VarPaths& paths, const ResponseOptions& options, bool generalised)
      : responses_(paths, options), k_(paths.k), generalised_(generalised) {
    require(!generalised || !options.identification, "generalised shares take no restrictions");
  }
  [[nodiscard]] Index shocks() const { return responses_.shocks(); }

  bool compute(Index draw, Index t, Tally& tally) {
    if (!responses_.compute(draw, t, tally)) return false;
    if (generalised_) {
      shares = responses_.generalised().cwiseAbs2();
      totals_ = shares.colwise().sum();
    } else {
      shares = responses_.identified().cwiseAbs2();
      totals_ = responses_.recursive.colwise().squaredNorm();
    }
    for (Index i = k_; i < shares.cols(); ++i) {
      shares.col(i) += shares.col(i - k_);
      totals_[i] += totals_[i - k_];
    }
    for (Index i = 0; i < shares.cols(); ++i) shares.col(i) /= totals_[i];
    return true;
  }

  Matrix shares;

 private:
  Responses responses_;
  Index k_;
  bool generalised_;
  Vector totals_;
};

// Projects the recursive `shocks` on a column of `rotation`, or past the last on what they leave.
void keep_part(const Matrix& rotation, Index column, Vector& shocks) {
  if (column < rotation.cols()) {
    shocks = rotation.col(column).dot(shocks) * rotation.col(column);
    return;
  }
  for (Index j = 0; j < rotation.cols(); ++j)
    shocks -= rotation.col(j).dot(shocks) * rotation.col(j);
}

Index width_of(VarFeature feature, const VarShape& shape) {
  switch (feature) {
    case VarFeature::kCoefficients:
      return shape.k * shape.regressors;
    case VarFeature::kShockSd:
    case VarFeature::kResidualSd:
      return shape.k;
    case VarFeature::kRelations:
      return pairs_before(shape.k);
    case VarFeature::kResidualCovariance:
    case VarFeature::kResidualCorrelation:
      return shape.k * shape.k;
    default:
      return 1;
  }
}

// `impact` is a k x k workspace.
void write_feature(VarFeature feature, const DatedVar& var, Matrix& impact, double* out) {
  const Index k = var.k;
  switch (feature) {
    case VarFeature::kCoefficients:
      std::copy_n(var.coef, k * var.regressors, out);
      return;
    case VarFeature::kShockSd:
      for (Index i = 0; i < k; ++i) out[i] = std::exp(0.5 * var.h[i]);
      return;
    case VarFeature::kRelations:
      impact.setIdentity();
      for (Index j = 0; j < k; ++j) {
        solve_relations(var.a, k, j, &impact(0, j));
        for (Index i = j + 1; i < k; ++i) out[pairs_before(i) + j] = impact(i, j);
      }
      return;
    case VarFeature::kLargestRoot:
      *out = var.largest_root();
      return;
    case VarFeature::kExplosive:
      *out = static_cast<double>(var.is_explosive());
      return;
    case VarFeature::kResidualSd:
      var.write_impact(impact.data());
      VectorSpan(out, k) = impact.rowwise().norm();
      return;
    case VarFeature::kResidualCovariance:
    case VarFeature::kResidualCorrelation:
      var.write_impact(impact.data());
      if (feature == VarFeature::kResidualCorrelation) {
        for (Index i = 0; i < k; ++i) impact.row(i) /= impact.row(i).norm();
      }
      std::fill_n(out, k * k, 0.0);
      add_symmetric_product(MatrixSpan(out, k, k), impact, impact);
  }
}

}  // namespace

Slices variance_shares(const VarPaths& paths, const std::vector<Index>& dates,
                       const ResponseOptions& options, bool generalised) {
  VarianceShares source(paths, options, generalised);
  const Index width = (options.horizon + 1) * paths.k * source.shocks();
  return by_date(paths, dates, width, [=](Index draw, Index t, double* out, Tally& tally) mutable {
    if (!source.compute(draw, t, tally)) return false;
    std::copy_n(source.shares.data(), width, out);
    return true;
  });
}

Slices historical_decomposition(const VarPaths& paths, const VarSample& sample,
                                const ResponseOptions& options) {
  const Index k = paths.k;
  sample.check(paths);
  require(options.size == ShockSize::kDate, "a decomposition needs shocks of one sd");
  const Responses prototype(paths, options);
  const bool rotated = options.identification != nullptr;
  const Index named = prototype.shocks();
  const Index baseline = std::min(named + 1, k);
  const auto shared = std::make_shared<const VarSample>(sample);
  const auto make_function = [=, &paths]() -> Slices::Function {
    Matrix part(k, paths.lags + paths.periods);
    Matrix impact(k, k);
    Responses responses = prototype;
    Vector shocks(k);
    Vector scratch;
    return [=, &paths](Index shock, Index draw, double* out, Tally& tally) mutable {
      const Matrix series = shared->completed(draw);
      part.setZero();
      if (shock == baseline) part.leftCols(paths.lags) = series.leftCols(paths.lags);
      for (Index t = 0; t < paths.periods; ++t) {
        if (rotated && !responses.compute(draw, t, tally)) return false;
        const DatedVar var = paths.at(draw, t, scratch);
        double* now = &part(0, paths.lags + t);
        if (shock == baseline) {
          var.add_deterministic(shared->exog, t, now);
        } else {
          var.write_shocks(series, shared->exog, t, shocks.data());
          var.write_impact(impact.data());
          if (rotated) {
            keep_part(responses.rotation(), shock, shocks);
            for (Index j = 0; j < k; ++j) add_scaled(now, shocks[j], &impact(0, j), k);
          } else {
            add_scaled(now, shocks[shock], &impact(0, shock), k);
          }
        }
        var.add_lags(now, now);
      }
      std::copy_n(&part(0, paths.lags), k * paths.periods, out);
      return true;
    };
  };
  return {paths.draws, baseline + 1, k * paths.periods, make_function};
}

Slices features(const VarPaths& paths, const std::vector<Index>& dates, VarFeature feature) {
  Matrix impact(paths.k, paths.k);
  Vector scratch;
  return by_date(paths, dates, width_of(feature, paths),
                 [=, &paths](Index draw, Index t, double* out, Tally& /*tally*/) mutable {
                   write_feature(feature, paths.at(draw, t, scratch), impact, out);
                   return true;
                 });
}

}  // namespace tvpkit
