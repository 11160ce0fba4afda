// Time-varying impulse responses (Nakajima 2011, section 5.2), draw by draw.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "tvpkit/analysis/identification.hpp"
#include "tvpkit/analysis/var_paths.hpp"
#include "tvpkit/errors.hpp"

namespace tvpkit {

enum class ShockSize : std::uint8_t {
  kAverage,  // the mean over all dates of exp(h_jt / 2)
  kDate,     // exp(h_jt / 2) at the date of impact
  kUnit,
};

struct ResponseOptions {
  Index horizon = 0;
  ShockSize size = ShockSize::kDate;
  // Otherwise step s uses the coefficients of t + s, held at the last date past the sample's end.
  bool frozen = true;
  bool cumulative = false;
  bool stable = false;  // leave out the draws that are explosive at the date of impact
  std::shared_ptr<const Identification> identification;  // null for the recursive order
};

// The responses of one draw at one date. A copy has a workspace of its own.
class Responses {
 public:
  Responses(const VarPaths& paths, ResponseOptions options);

  [[nodiscard]] Index shocks() const { return shocks_; }
  // Returns false, with the reason in the tally, if the draw is left out.
  bool compute(Index draw, Index t, Tally& tally);

  // k x k (step + 1): by step, column i is variable i's response to the k recursive shocks.
  Matrix recursive;
  // The same for the identified shocks.
  [[nodiscard]] const Matrix& identified() const {
    return options_.identification ? rotated_ : recursive;
  }
  // k x shocks: the identified shocks in terms of the recursive ones.
  [[nodiscard]] const Matrix& rotation() const { return rotation_; }
  // The same as `recursive` for Pesaran and Shin's (1998) generalised shocks, as of this call.
  const Matrix& generalised();

 private:
  void propagate_three(const double* coef, Index later_dates, Matrix& responses) const;
  void propagate(const double* coef, Index later_dates, Matrix& responses) const;
  void respond(const DatedVar& var, Index draw, Index t, bool frozen, Matrix& responses) const;
  bool identify(const DatedVar& var, Index draw, Index t, Tally& tally);

  const VarPaths* paths_;
  ResponseOptions options_;
  std::shared_ptr<const Matrix> average_sds_;  // k x draws
  Index shocks_;
  Vector scratch_;
  Vector impact_;
  Matrix other_;  // as `recursive`, but frozen if that is not, and only for the identification
  Matrix rotation_;
  Matrix rotated_;
  Matrix directions_;
};

// Slices by date, from a copyable function of (draw, t, out, tally).
template <class AtDate>
Slices by_date(const VarPaths& paths, const std::vector<Index>& dates, Index width,
               const AtDate& at_date) {
  for (const Index t : dates) require(t >= 0 && t < paths.periods, "a date is outside the sample");
  const auto make_function = [dates, at_date]() -> Slices::Function {
    return [&dates, at_date = at_date](Index slice, Index draw, double* out, Tally& tally) mutable {
      return at_date(draw, dates[slice], out, tally);
    };
  };
  return {paths.draws, static_cast<Index>(dates.size()), width, make_function};
}

// Slices (date), each of (horizon + 1, response, shock).
Slices impulse_responses(const VarPaths& paths, const std::vector<Index>& dates,
                         ResponseOptions options, bool generalised);

}  // namespace tvpkit
