#include "tvpkit/tvp/decompositions.hpp"

#include <memory>

#include "tvpkit/errors.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {
namespace {

// Turns responses into shares, laid out as they are: shocks x k (step + 1).
class VarianceShares {
 public:
  VarianceShares(const VarDraws& draws, const ResponseOptions& options, bool generalised)
      : responses_(draws, options), k_(draws.k), generalised_(generalised) {
    require(!generalised || options.restrictions.shocks == 0,
            "generalised shares take no restrictions");
  }
  [[nodiscard]] Index shocks() const { return responses_.shocks(); }

  bool compute(Index draw, Index t, Tally& tally) {
    if (!responses_.compute(draw, t, tally)) return false;
    if (generalised_) {
      // A generalised shock to j is the direction of variable j's own impact.
      const Matrix directions =
          responses_.recursive.leftCols(k_).colwise().normalized().transpose();
      shares = product(directions, responses_.recursive).cwiseAbs2();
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

// Slices by date, from a copyable function of (draw, t, out, tally).
template <class AtDate>
Slices by_date(const VarDraws& draws, const std::vector<Index>& dates, Index width,
               const AtDate& at_date) {
  for (const Index t : dates) require(t >= 0 && t < draws.periods, "a date is outside the sample");
  const auto make_function = [dates, at_date]() -> Slices::Function {
    return [&dates, at_date = at_date](Index slice, Index draw, double* out, Tally& tally) mutable {
      return at_date(draw, dates[slice], out, tally);
    };
  };
  return {draws.count, static_cast<Index>(dates.size()), width, make_function};
}

}  // namespace

Slices variance_shares(const VarDraws& draws, const ResponseOptions& options, bool generalised) {
  VarianceShares source(draws, options, generalised);
  const Index width = (options.horizon + 1) * draws.k * source.shocks();
  return by_date(draws, options.dates, width,
                 [=](Index draw, Index t, double* out, Tally& tally) mutable {
                   if (!source.compute(draw, t, tally)) return false;
                   std::copy_n(source.shares.data(), width, out);
                   return true;
                 });
}

Slices connectedness(const VarDraws& draws, const ResponseOptions& options, bool generalised) {
  require(options.restrictions.shocks == 0, "connectedness takes no restrictions");
  VarianceShares source(draws, options, generalised);
  const Index k = draws.k;
  return by_date(draws, options.dates, 1 + 3 * k + 2 * k * k,
                 [=](Index draw, Index t, double* out, Tally& tally) mutable {
                   if (!source.compute(draw, t, tally)) return false;
                   MatrixSpan directional(out + 1, k, 3);
                   MatrixSpan shares(out + 1 + 3 * k, k, k);  // shock x response
                   shares = 100 * source.shares.rightCols(k);
                   directional.col(0) = shares.rowwise().sum() - shares.diagonal();
                   directional.col(1) = shares.colwise().sum().transpose() - shares.diagonal();
                   directional.col(2) = directional.col(0) - directional.col(1);
                   out[0] = directional.col(1).mean();
                   MatrixSpan(shares.data() + k * k, k, k) = shares - shares.transpose();
                   return true;
                 });
}

Slices historical_decomposition(const VarDraws& draws, const VarSample& sample) {
  const Index k = draws.k;
  const auto shared = std::make_shared<const VarSample>(sample);
  const auto make_function = [=]() -> Slices::Function {
    Matrix part(k, draws.lags + draws.periods);
    Matrix impact(k, k);
    Vector shocks(k);
    return [=](Index shock, Index draw, double* out, Tally& /*tally*/) mutable {
      const Matrix series = shared->completed(draw);
      part.setZero();
      if (shock == k) part.leftCols(draws.lags) = series.leftCols(draws.lags);
      for (Index t = 0; t < draws.periods; ++t) {
        double* now = &part(0, draws.lags + t);
        if (shock == k) {
          draws.add_deterministic(draw, t, shared->exog, now);
        } else {
          draws.write_shocks(draw, t, series, shared->exog, shocks.data());
          draws.write_impact(draw, t, impact.data());
          add_scaled(now, shocks[shock], &impact(0, shock), k);
        }
        draws.add_lags(draw, t, now, now);
      }
      std::copy_n(&part(0, draws.lags), k * draws.periods, out);
      return true;
    };
  };
  return {draws.count, k + 1, k * draws.periods, make_function};
}

Slices residual_moments(const VarDraws& draws, const std::vector<Index>& dates,
                        ResidualMoment moment) {
  const Index k = draws.k;
  Matrix impact(k, k);
  return by_date(draws, dates, moment == ResidualMoment::kSd ? k : k * k,
                 [=](Index draw, Index t, double* out, Tally& /*tally*/) mutable {
                   draws.write_impact(draw, t, impact.data());
                   if (moment == ResidualMoment::kSd) {
                     VectorSpan(out, k) = impact.rowwise().norm();
                     return true;
                   }
                   if (moment == ResidualMoment::kCorrelation) {
                     for (Index i = 0; i < k; ++i) impact.row(i) /= impact.row(i).norm();
                   }
                   std::fill_n(out, k * k, 0.0);
                   add_symmetric_product(MatrixSpan(out, k, k), impact, impact);
                   return true;
                 });
}

Slices roots(const VarDraws& draws, const std::vector<Index>& dates, bool explosive_only) {
  return by_date(draws, dates, 1, [=](Index draw, Index t, double* out, Tally& /*tally*/) {
    *out = explosive_only ? static_cast<double>(draws.is_explosive(draw, t))
                          : draws.largest_root(draw, t);
    return true;
  });
}

}  // namespace tvpkit
