// Shocks that meet sign restrictions, and zero restrictions on impact.
#pragma once

#include <vector>

#include "tvpkit/analysis/identification.hpp"
#include "tvpkit/random/generator.hpp"

namespace tvpkit {

struct Restriction {
  Index shock;
  Index variable;
  Index step;
  int sign;  // 1, -1, or 0 for no response
};

// Draws a uniform rotation given its zeros and signs (Arias, Rubio-Ramirez and Waggoner 2018). Each
// shock is proposed uniformly among the unit vectors that meet its zeros and are orthogonal to the
// shocks before it. The importance weight is the density at zero of its restricted responses.
//
// The signs must hold with frozen and with drifting coefficients, so that the shocks are the same
// whichever is asked for. A draw has one stream for all its dates, and every try takes as many
// random numbers from it, so the rotation changes little from date to date.
class SignRestrictions : public Identification {
 public:
  // One rotation is chosen among `candidates`, by weight. 1 will do where the weights are equal.
  SignRestrictions(std::vector<Restriction> list, Index tries, Index candidates, const Seed& seed);

  [[nodiscard]] Index shocks(const VarShape& shape) const override;
  [[nodiscard]] Index last_step() const override { return last_step_; }
  bool rotate(const ReducedForm& form, Matrix& rotation, Tally& tally) const override;
  void clear_zeros(Index k, Matrix& responses) const override;

 private:
  double propose(const ReducedForm& form, Matrix& basis, Matrix& proposal) const;

  std::vector<Restriction> list_;
  Index tries_;
  Index candidates_;
  Seed seed_;
  Index shocks_ = 0;
  Index last_step_ = 0;
};

}  // namespace tvpkit
