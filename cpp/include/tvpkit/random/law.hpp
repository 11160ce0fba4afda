// A batch of N distributions over d-vectors: what a nonlinear model returns for N states.
#pragma once

#include <memory>
#include <optional>

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// N x d: one row a point, so that each component is contiguous.
using Points = Matrix;

// A view of a batch of scalar normals, for loops that cannot afford a virtual call.
struct ScalarNormals {
  const double* means = nullptr;
  const double* inverse_sds = nullptr;
  const double* log_sds = nullptr;

  [[nodiscard]] double standardise(Index i, double x) const {
    return (x - means[i]) * inverse_sds[i];
  }
};

// In a density, a NaN component of a point is missing and is integrated out.
class Law {
 public:
  virtual ~Law() = default;
  [[nodiscard]] virtual Index size() const = 0;
  [[nodiscard]] virtual Index dimension() const = 0;

  // One draw from each distribution.
  virtual void sample(Generator& rng, Points& out) const = 0;

  // False where some direction has no noise. The densities may then not be asked for.
  [[nodiscard]] virtual bool has_density() const { return true; }
  [[nodiscard]] virtual double log_density(Index i, const double* point) const = 0;
  // out_i += the log density under distribution i, of the one point or of row i.
  virtual void add_log_density(const double* point, Array& out) const;
  virtual void add_log_density(const Points& points, Array& out) const;

  // Whether the values are whole numbers.
  [[nodiscard]] virtual bool is_discrete() const { return false; }
  virtual void moments(Index i, Vector& mean, Matrix& cov) const = 0;
  // Widens a box to hold distribution i as far out as `reach` sds hold a normal one.
  virtual void widen(Index i, double reach, Vector& lower, Vector& upper) const;
  // The greatest log density of any point, where the whole batch has it in common. Else NaN.
  [[nodiscard]] virtual double common_peak() const { return kNaN; }
  // Empty unless the law is such a batch. The view lasts until the law is changed.
  [[nodiscard]] virtual std::optional<ScalarNormals> scalar_normals() const { return std::nullopt; }
};

// Where a model leaves a law. A slot is used with one model and purpose, so it can be refilled.
using LawSlot = std::unique_ptr<Law>;

template <class Kind>
Kind& refill(LawSlot& slot) {
  if (!slot) slot = std::make_unique<Kind>();
  return static_cast<Kind&>(*slot);
}

}  // namespace tvpkit
