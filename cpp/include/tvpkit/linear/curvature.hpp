// The smoother's two steps of order n^2 and n^3, with a version for each small n.
#pragma once

#include "tvpkit/types.hpp"

namespace tvpkit {

// The matrix N of the backward pass (Durbin and Koopman 2012, section 4.4), from zero.
class Curvature {
 public:
  explicit Curvature(Index states);

  // N <- z z' / F + L' N L, for L = I - gain z' and precision 1 / F.
  void undo_update(const double* z, const double* gain, double precision) {
    (this->*undo_update_)(z, gain, precision);
  }
  // Writes P - P N P. `out` is not `filtered`.
  void smooth(const double* filtered, double* out) { (this->*smooth_)(filtered, out); }

  Matrix matrix;

 private:
  template <int N>
  void choose_size();
  template <int N>
  void undo_update_sized(const double* z, const double* gain, double precision);
  template <int N>
  void smooth_sized(const double* filtered, double* out);

  void (Curvature::*undo_update_)(const double*, const double*, double) = nullptr;
  void (Curvature::*smooth_)(const double*, double*) = nullptr;
  Vector spread_;
  Matrix square_;
};

}  // namespace tvpkit
