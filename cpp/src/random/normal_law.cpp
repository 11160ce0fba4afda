#include "tvpkit/random/normal_law.hpp"

#include <cmath>
#include <utility>

#include "tvpkit/cholesky.hpp"

namespace tvpkit {

void NormalLaw::set_common_sd(double sd) {
  if (sd != common_sd_) edit_sds(1).setConstant(sd);
  common_sd_ = sd;
}

Matrix& NormalLaw::edit_sds(Index rows) {
  has_sds_ = true;
  has_log_sds_ = has_inverse_sds_ = false;
  common_sd_ = kNaN;
  sds_.resize(rows, dimension());
  return sds_;
}

Matrix& NormalLaw::edit_log_sds(Index rows) {
  has_log_sds_ = true;
  has_sds_ = has_inverse_sds_ = false;
  common_sd_ = kNaN;
  log_sds_.resize(rows, dimension());
  return log_sds_;
}

void NormalLaw::prepare_sds() const {
  if (std::exchange(has_sds_, true)) return;
  sds_.resizeLike(log_sds_);
  for (Index i = 0; i < sds_.size(); ++i) sds_(i) = inline_exp(log_sds_(i));
}

void NormalLaw::prepare_density() const {
  if (std::exchange(has_inverse_sds_, true)) return;
  if (std::exchange(has_log_sds_, true)) {
    inverse_sds_.resizeLike(log_sds_);
#pragma omp simd
    for (Index i = 0; i < log_sds_.size(); ++i) inverse_sds_(i) = inline_exp(-log_sds_(i));
  } else {
    inverse_sds_ = sds_.cwiseInverse();
    log_sds_.resizeLike(sds_);
#pragma omp simd
    for (Index i = 0; i < sds_.size(); ++i) log_sds_(i) = inline_log(sds_(i));
  }
}

bool NormalLaw::has_density() const { return !has_sds_ || sds_.minCoeff() > 0; }

void NormalLaw::sample(Generator& rng, Points& out) const {
  prepare_sds();
  out.resizeLike(means);
  rng.fill_normal(out);
  for (Index j = 0; j < dimension(); ++j) {
    if (sds_.rows() == 1) {
      out.col(j) = means.col(j) + sds_(0, j) * out.col(j);
    } else {
      out.col(j) = means.col(j) + sds_.col(j).cwiseProduct(out.col(j));
    }
  }
}

double NormalLaw::log_density(Index i, const double* point) const {
  if (!has_inverse_sds_) prepare_density();
  const Index row = log_sds_.rows() == 1 ? 0 : i;
  double sum = 0;
  for (Index j = 0; j < dimension(); ++j) {
    if (std::isnan(point[j])) continue;
    const double z = (point[j] - means(i, j)) * inverse_sds_(row, j);
    sum -= 0.5 * z * z + (log_sds_(row, j) + kHalfLogTwoPi);
  }
  return sum;
}

template <class Value>
void NormalLaw::add_component(Index j, const Value& value, double* out) const {
  const Index count = size();
  const double* mean = &means(0, j);
  const auto add = [=](Index i, double inverse_sd, double log_sd) {
    const double x = value(i);
    const double z = (x - mean[i]) * inverse_sd;
    const double cost = 0.5 * z * z + (log_sd + kHalfLogTwoPi);
    out[i] -= std::isnan(x) ? 0.0 : cost;
  };
  const double* inverse_sds = &inverse_sds_(0, j);
  const double* log_sds = &log_sds_(0, j);
  if (log_sds_.rows() == 1) {
    const double inverse_sd = *inverse_sds;
    const double log_sd = *log_sds;
#pragma omp simd
    for (Index i = 0; i < count; ++i) add(i, inverse_sd, log_sd);
  } else {
#pragma omp simd
    for (Index i = 0; i < count; ++i) add(i, inverse_sds[i], log_sds[i]);
  }
}

void NormalLaw::add_log_density(const double* point, Array& out) const {
  prepare_density();
  for (Index j = 0; j < dimension(); ++j) {
    if (!std::isnan(point[j])) add_component(j, [x = point[j]](Index) { return x; }, out.data());
  }
}

void NormalLaw::add_log_density(const Points& points, Array& out) const {
  prepare_density();
  for (Index j = 0; j < dimension(); ++j) {
    add_component(j, [x = &points(0, j)](Index i) { return x[i]; }, out.data());
  }
}

void NormalLaw::moments(Index i, Vector& mean, Matrix& cov) const {
  prepare_sds();
  mean = means.row(i);
  cov = sds_.row(sds_.rows() == 1 ? 0 : i).cwiseAbs2().asDiagonal();
}

double NormalLaw::common_peak() const {
  prepare_density();
  if (log_sds_.rows() > 1 || size() == 1) return kNaN;
  return -(log_sds_.array() + kHalfLogTwoPi).sum();
}

std::optional<ScalarNormals> scalar_normals(const Law& law) {
  const auto* normal = dynamic_cast<const NormalLaw*>(&law);
  if (normal == nullptr || law.dimension() != 1) return std::nullopt;
  normal->prepare_density();
  const auto in_full = [&](const Matrix& values) -> Array {
    if (values.rows() == 1) return Array::Constant(law.size(), values(0, 0));
    return values.col(0);
  };
  return ScalarNormals{normal->means.col(0), in_full(normal->inverse_sds_),
                       -kHalfLogTwoPi - in_full(normal->log_sds_)};
}

MultivariateNormalLaw::MultivariateNormalLaw(Points means, std::vector<Matrix> covs)
    : means_(std::move(means)), covs_(std::move(covs)), work_(dimension()) {
  for (const Matrix& cov : covs_) {
    const Ldl ldl(cov);
    has_density_ = has_density_ && ldl.pivots.minCoeff() > 0;
    factors_.emplace_back(ldl.lower * ldl.pivots.cwiseSqrt().asDiagonal());
    peaks_.push_back(0);
    for (const double pivot : ldl.pivots) peaks_.back() -= 0.5 * std::log(pivot) + kHalfLogTwoPi;
  }
}

void MultivariateNormalLaw::sample(Generator& rng, Points& out) const {
  Points normals(size(), dimension());
  rng.fill_normal(normals);
  out = means_;
  if (covs_.size() == 1) return add_product_transposed(out, normals, factors_[0]);
  for (Index i = 0; i < size(); ++i) {
    add_product_transposed(out.middleRows(i, 1), normals.middleRows(i, 1), factors_[i]);
  }
}

double MultivariateNormalLaw::log_density(Index i, const double* point) const {
  const Index d = dimension();
  work_ = VectorView(point, d) - means_.row(i).transpose();
  if (VectorView(point, d).hasNaN()) {
    // A missing component stands in as an independent standard normal at zero.
    Matrix cov = covs_[slot(i)];
    double stand_ins = 0;
    for (Index j = 0; j < d; ++j) {
      if (!std::isnan(point[j])) continue;
      cov.row(j).setZero();
      cov.col(j) = Vector::Unit(d, j);
      work_[j] = 0;
      stand_ins += kHalfLogTwoPi;
    }
    return MultivariateNormalLaw(Points::Zero(1, d), {cov}).log_density(0, work_.data()) +
           stand_ins;
  }
  const Matrix& factor = factors_[slot(i)];
  for (Index j = 0; j < d; ++j) {
    for (Index l = 0; l < j; ++l) work_[j] -= factor(j, l) * work_[l];
    work_[j] /= factor(j, j);
  }
  return peaks_[slot(i)] - 0.5 * work_.squaredNorm();
}

void MultivariateNormalLaw::add_log_density(const double* point, Array& out) const {
  const VectorView value(point, dimension());
  if (covs_.size() > 1 || value.hasNaN()) return Law::add_log_density(point, out);
  if (whitened_means_.size() == 0) {
    whitened_means_ = solve_lower(factors_[0], means_.transpose()).transpose();
  }
  const Matrix whitened = solve_lower(factors_[0], value);
  out += peaks_[0];
  for (Index j = 0; j < dimension(); ++j) {
    out -= 0.5 * (whitened_means_.col(j).array() - whitened(j, 0)).square();
  }
}

void MultivariateNormalLaw::moments(Index i, Vector& mean, Matrix& cov) const {
  mean = means_.row(i);
  cov = covs_[slot(i)];
}

double MultivariateNormalLaw::common_peak() const {
  return covs_.size() == 1 && size() > 1 ? peaks_[0] : kNaN;
}

}  // namespace tvpkit
