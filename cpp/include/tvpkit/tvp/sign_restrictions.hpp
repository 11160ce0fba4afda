// Rotations of orthogonal shocks that meet sign restrictions, and zero restrictions on impact.
#pragma once

#include <vector>

#include "tvpkit/random/generator.hpp"
#include "tvpkit/tvp/bands.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

struct Restriction {
  Index shock;
  Index variable;
  Index step;
  int sign;  // 1, -1, or 0 for no response
};

struct Restrictions {
  std::vector<Restriction> list;
  Index shocks = 0;  // those that are identified; none means the recursive ordering
  Index tries = 1;
  // One rotation is chosen among this many, by weight. 1 will do where the weights are all equal.
  Index candidates = 1;
  Seed seed;

  [[nodiscard]] Index last_step() const;
};

// Draws a uniform rotation given its zeros and signs (Arias, Rubio-Ramirez and Waggoner 2018). Each
// shock is proposed uniformly among the unit vectors that meet its zeros and are orthogonal to the
// shocks before it. The importance weight is the density at zero of its restricted responses.
//
// Each of `responses` is k x k (step + 1): by step, column i is variable i's response to the k
// orthogonal shocks. The signs must hold in both. Returns whether the k x shocks `rotation` was
// found. Every try takes as many random numbers, so on one stream it changes little with the VAR.
bool find_rotation(Generator& rng, const Restrictions& restrictions, const Matrix& responses,
                   const Matrix& other_responses, Matrix& rotation, Tally& tally);

}  // namespace tvpkit
