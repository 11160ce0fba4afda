#pragma once

#include <optional>
#include <vector>

#include "tvpkit/random/law.hpp"

namespace tvpkit {

// Independent normal components. The scale is set in one of three ways, after `means`.
class NormalLaw final : public Law {
 public:
  Points means;
  void set_common_sd(double sd);
  // These return the memory to fill: 1 x d for the whole batch, or N x d.
  Matrix& edit_sds(Index rows);
  Matrix& edit_log_sds(Index rows);

  [[nodiscard]] Index size() const override { return means.rows(); }
  [[nodiscard]] Index dimension() const override { return means.cols(); }
  void sample(Generator& rng, Points& out) const override;
  [[nodiscard]] bool has_density() const override;
  [[nodiscard]] double log_density(Index i, const double* point) const override;
  void add_log_density(const double* point, Array& out) const override;
  void add_log_density(const Points& points, Array& out) const override;
  void moments(Index i, Vector& mean, Matrix& cov) const override;
  [[nodiscard]] double common_peak() const override;
  [[nodiscard]] std::optional<ScalarNormals> scalar_normals() const override;

 private:
  void prepare_sds() const;
  void prepare_density() const;
  template <class Value>
  void add_component(Index j, Value value, double* out) const;

  // Each form of the scale is derived when first needed.
  mutable Matrix sds_;
  mutable Matrix log_sds_;
  mutable Matrix inverse_sds_;
  mutable Matrix repeated_;  // a common inverse sd and log sd, as two whole columns
  mutable bool has_sds_ = false;
  mutable bool has_log_sds_ = false;
  mutable bool has_inverse_sds_ = false;
  double common_sd_ = kNaN;
};

// Correlated normal components, with one covariance for the batch or one each. May be singular.
class MultivariateNormalLaw final : public Law {
 public:
  MultivariateNormalLaw(Points means, std::vector<Matrix> covs);

  [[nodiscard]] Index size() const override { return means_.rows(); }
  [[nodiscard]] Index dimension() const override { return means_.cols(); }
  void sample(Generator& rng, Points& out) const override;
  [[nodiscard]] bool has_density() const override { return has_density_; }
  [[nodiscard]] double log_density(Index i, const double* point) const override;
  void add_log_density(const double* point, Array& out) const override;
  using Law::add_log_density;
  void moments(Index i, Vector& mean, Matrix& cov) const override;
  [[nodiscard]] double common_peak() const override;

 private:
  [[nodiscard]] std::size_t slot(Index i) const { return covs_.size() == 1 ? 0 : i; }

  Points means_;
  std::vector<Matrix> covs_;
  std::vector<Matrix> factors_;  // lower triangular
  std::vector<double> peaks_;
  bool has_density_ = true;
  mutable Points whitened_means_;  // with one covariance, for densities of a single point
  mutable Vector work_;
};

}  // namespace tvpkit
