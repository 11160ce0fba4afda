// A view of stored TVP-VAR draws, and the VAR that one of them implies at one date.
#pragma once

#include "tvpkit/tvp/relations.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

struct VarDraws {
  const double* coef;  // (draw, time, equation, regressor)
  const double* a;     // (draw, time, pair)
  const double* h;     // (draw, time, variable)
  Index count;
  Index periods;
  Index k;
  Index regressors;
  Index first_lag;  // the regressor at which the lags start
  Index lags;

  [[nodiscard]] const double* coef_at(Index draw, Index t) const {
    return coef + (draw * periods + t) * k * regressors;
  }
  [[nodiscard]] const double* a_at(Index draw, Index t) const {
    return a + (draw * periods + t) * pairs_before(k);
  }
  [[nodiscard]] const double* h_at(Index draw, Index t) const {
    return h + (draw * periods + t) * k;
  }
};

}  // namespace tvpkit
