#include "tvpkit/random/normal_law.hpp"

#include <cmath>
#include <utility>

#include "tvpkit/cholesky.hpp"

namespace tvpkit {
namespace {

// Stands in for an array of equal values.
struct Same {
  double value;
  double operator[](Index /*i*/) const { return value; }
};

void signed_exps(const double* x, double sign, Index count, double* out) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) out[i] = inline_exp(sign * x[i]);
}

void inverses_and_logs(const double* x, Index count, double* inverses, double* logs) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    inverses[i] = 1 / x[i];
    logs[i] = inline_log(x[i]);
  }
}

template <class Values, class Scales>
void add_log_densities(Values values, const double* means, Scales inverse_sds, Scales log_sds,
                       Index count, double* out) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    const double z = (values[i] - means[i]) * inverse_sds[i];
    const double cost = 0.5 * z * z + (log_sds[i] + kHalfLogTwoPi);
    out[i] -= std::isnan(values[i]) ? 0.0 : cost;
  }
}

}  // namespace

void NormalLaw::set_common_sd(double sd) {
  if (sd != common_sd_) edit_sds(1).setConstant(sd);
  common_sd_ = sd;
}

Matrix& NormalLaw::edit_sds(Index rows) {
  has_sds_ = true;
  has_log_sds_ = has_inverse_sds_ = false;
  common_sd_ = kNaN;
  reshape(sds_, rows, dimension());
  return sds_;
}

Matrix& NormalLaw::edit_log_sds(Index rows) {
  has_log_sds_ = true;
  has_sds_ = has_inverse_sds_ = false;
  common_sd_ = kNaN;
  reshape(log_sds_, rows, dimension());
  return log_sds_;
}

void NormalLaw::prepare_sds() const {
  if (std::exchange(has_sds_, true)) return;
  reshape(sds_, log_sds_.rows(), dimension());
  signed_exps(log_sds_.data(), 1, sds_.size(), sds_.data());
}

void NormalLaw::prepare_density() const {
  if (std::exchange(has_inverse_sds_, true)) return;
  if (std::exchange(has_log_sds_, true)) {
    reshape(inverse_sds_, log_sds_.rows(), dimension());
    signed_exps(log_sds_.data(), -1, log_sds_.size(), inverse_sds_.data());
  } else {
    reshape(inverse_sds_, sds_.rows(), dimension());
    reshape(log_sds_, sds_.rows(), dimension());
    inverses_and_logs(sds_.data(), sds_.size(), inverse_sds_.data(), log_sds_.data());
  }
}

bool NormalLaw::has_density() const { return common_sd_ > 0 || !has_sds_ || sds_.minCoeff() > 0; }

void NormalLaw::sample(Generator& rng, Points& out) const {
  prepare_sds();
  reshape(out, size(), dimension());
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
void NormalLaw::add_component(Index j, Value value, double* out) const {
  const double* inverse_sds = &inverse_sds_(0, j);
  const double* log_sds = &log_sds_(0, j);
  if (log_sds_.rows() == 1) {
    add_log_densities(value, &means(0, j), Same{*inverse_sds}, Same{*log_sds}, size(), out);
  } else {
    add_log_densities(value, &means(0, j), inverse_sds, log_sds, size(), out);
  }
}

void NormalLaw::add_log_density(const double* point, Array& out) const {
  prepare_density();
  for (Index j = 0; j < dimension(); ++j) {
    if (!std::isnan(point[j])) add_component(j, Same{point[j]}, out.data());
  }
}

void NormalLaw::add_log_density(const Points& points, Array& out) const {
  prepare_density();
  for (Index j = 0; j < dimension(); ++j) {
    add_component(j, &points(0, j), out.data());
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

std::optional<ScalarNormals> NormalLaw::scalar_normals() const {
  if (dimension() != 1) return std::nullopt;
  prepare_density();
  if (log_sds_.rows() == size()) return {{means.data(), inverse_sds_.data(), log_sds_.data()}};
  if (repeated_.rows() < size() || repeated_(0, 0) != inverse_sds_(0, 0) ||
      repeated_(0, 1) != log_sds_(0, 0)) {
    repeated_.resize(size(), 2);
    repeated_.col(0).setConstant(inverse_sds_(0, 0));
    repeated_.col(1).setConstant(log_sds_(0, 0));
  }
  return {{means.data(), &repeated_(0, 0), &repeated_(0, 1)}};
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
