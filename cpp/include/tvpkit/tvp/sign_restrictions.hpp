// Rotations of orthogonal shocks that meet sign restrictions, and zero restrictions on impact.
#pragma once

#include <vector>

#include "tvpkit/random/generator.hpp"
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
  Seed seed;

  [[nodiscard]] Index last_step() const;
};

// Draws each shock uniformly among the unit vectors that meet its zeros and are orthogonal to the
// shocks before it (Arias, Rubio-Ramirez and Waggoner 2018), and rejects the whole set unless every
// sign holds. `responses` is k x k (step + 1): by step, column i is variable i's response to the
// k orthogonal shocks. Returns whether the k x shocks `rotation` was found, and adds to `tries`.
bool find_rotation(Generator& rng, const Restrictions& restrictions, const Matrix& responses,
                   Matrix& rotation, double& tries);

}  // namespace tvpkit
