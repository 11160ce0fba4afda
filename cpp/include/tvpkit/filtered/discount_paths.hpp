// The discount filter's posteriors as a VAR's paths. A draw is made when it is asked for, so none
// is stored. It takes the same random numbers at every date, which keeps bands smooth.
#pragma once

#include <optional>
#include <vector>

#include "tvpkit/analysis/var_paths.hpp"
#include "tvpkit/filtered/discount.hpp"
#include "tvpkit/random/generator.hpp"

namespace tvpkit {

// The filter's series j is (column order[j] of the data - centre[j]) / scale[j].
struct Standardisation {
  std::vector<Index> order;
  Vector centre;
  Vector scale;
};

class DiscountPaths final : public VarPaths {
 public:
  // A view of `states`, of a VAR with an intercept. With no seed it has the one point estimate: the
  // posterior mean of the coefficients, and the scale over the degrees.
  DiscountPaths(const VarShape& shape, Index draws, Index periods,
                const DiscountArrays<const double>& states, Standardisation units,
                const std::optional<Seed>& seed);

  DatedVar at(Index draw, Index t, Vector& scratch) const override;
  // Those of the point estimate, for every draw.
  [[nodiscard]] Matrix average_sds(ShockKind kind) const override;

 private:
  void add_noise(Index draw, Index t, Matrix& coef, Matrix& factor) const;

  DiscountArrays<const double> states_;
  Standardisation units_;
  std::optional<Seed> seed_;
};

}  // namespace tvpkit
