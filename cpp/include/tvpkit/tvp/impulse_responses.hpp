// Time-varying impulse responses (Nakajima 2011, section 5.2), draw by draw.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "tvpkit/tvp/bands.hpp"
#include "tvpkit/tvp/sign_restrictions.hpp"
#include "tvpkit/tvp/var_draws.hpp"

namespace tvpkit {

enum class ShockSize : std::uint8_t {
  kAverage,  // the mean over all dates of exp(h_jt / 2)
  kDate,     // exp(h_jt / 2) at the date of impact
  kUnit,
};

struct ResponseOptions {
  std::vector<Index> dates;
  Index horizon = 0;
  ShockSize size = ShockSize::kAverage;
  // Otherwise step s uses the coefficients of t + s, held at the last date past the sample's end.
  bool frozen = false;
  bool cumulative = false;
  bool stable = false;  // leave out the draws that are explosive at the date of impact
  Restrictions restrictions;
};

// The responses of one draw at one date. A copy has a workspace of its own.
class Responses {
 public:
  Responses(const VarDraws& draws, const ResponseOptions& options);

  [[nodiscard]] Index shocks() const;
  // Returns false, with the reason in the tally, if the draw is left out.
  bool compute(Index draw, Index t, Tally& tally);

  // k x k (step + 1): by step, column i is variable i's response to the k recursive shocks.
  Matrix recursive;
  // The same for the identified shocks.
  [[nodiscard]] const Matrix& identified() const {
    return rotation_.size() > 0 ? rotated_ : recursive;
  }

 private:
  template <int K>
  void propagate(Index draw, Index t, bool frozen, Matrix& responses) const;
  void respond(Index draw, Index t, bool frozen, Matrix& responses) const;
  bool rotate(Index draw, Index t, Tally& tally);

  VarDraws draws_;
  std::shared_ptr<const ResponseOptions> options_;
  std::shared_ptr<Matrix> average_sizes_;  // k x draws
  Index steps_;
  Vector impact_;
  Matrix other_;  // as `recursive`, but frozen if that is not, and only as far as the restrictions
  Matrix rotation_;
  Matrix rotated_;
};

// Slices (date), each of (horizon + 1, response, shock).
Slices impulse_responses(const VarDraws& draws, const ResponseOptions& options);

}  // namespace tvpkit
