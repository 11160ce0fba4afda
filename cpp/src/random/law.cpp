#include "tvpkit/random/law.hpp"

namespace tvpkit {

void Law::add_log_density(const double* point, Array& out) const {
  for (Index i = 0; i < size(); ++i) out[i] += log_density(i, point);
}

void Law::add_log_density(const Points& points, Array& out) const {
  Vector point(dimension());
  for (Index i = 0; i < size(); ++i) {
    point = points.row(i);
    out[i] += log_density(i, point.data());
  }
}

void Law::widen(Index i, double reach, Vector& lower, Vector& upper) const {
  Vector mean;
  Matrix cov;
  moments(i, mean, cov);
  const Vector half_width = reach * cov.diagonal().cwiseSqrt();
  lower = lower.cwiseMin(mean - half_width);
  upper = upper.cwiseMax(mean + half_width);
}

}  // namespace tvpkit
