#include "tvpkit/tvp/dense_relations.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "tvpkit/analysis/relations.hpp"
#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/sampling/slice.hpp"

namespace tvpkit {
namespace {

// Where element (i, j) is among those off the diagonal.
Index off_diagonal(Index k, Index i, Index j) { return i * (k - 1) + j - (j > i ? 1 : 0); }

double log_abs_determinant(Matrix matrix) {
  const Index k = matrix.rows();
  double sum = 0;
  for (Index j = 0; j < k; ++j) {
    Index pivot = j;
    for (Index c = j; c < k; ++c)
      pivot = std::abs(matrix(j, c)) > std::abs(matrix(j, pivot)) ? c : pivot;
    matrix.col(j).swap(matrix.col(pivot));
    sum += std::log(std::abs(matrix(j, j)));
    for (Index c = j + 1; c < k; ++c)
      add_scaled(&matrix(j, c), -matrix(j, c) / matrix(j, j), &matrix(j, j), k - j);
  }
  return sum;
}

double bilinear(const Vector& left, const Matrix& middle, const Vector& right) {
  double sum = 0;
  for (Index j = 0; j < right.size(); ++j)
    sum += right[j] * dot(left.data(), &middle(0, j), left.size());
  return sum;
}

}  // namespace

Matrix with_unit_diagonal(const double* elements, Index k) {
  Matrix matrix = Matrix::Identity(k, k);
  for (Index i = 0; i < k; ++i) {
    for (Index j = 0; j < k; ++j) {
      if (j != i) matrix(i, j) = *elements++;
    }
  }
  return matrix;
}

// The residual precision is A' diag(exp(-h)) A, so A comes from its factorisation from the last row
// up. Each step takes all the periods at once.
void write_recursive_form(const Matrix& relations, const Matrix& log_variances, MatrixSpan a,
                          MatrixSpan h) {
  const Index k = relations.rows();
  Matrix weights = log_variances.transpose();
#pragma omp simd
  for (Index i = 0; i < weights.size(); ++i) weights(i) = inline_exp(-weights(i));
  const auto at = [](Index i, Index j) { return pairs_before(i + 1) + j; };
  Matrix terms(k, at(k, 0));
  for (Index i = 0; i < k; ++i) {
    for (Index j = 0; j <= i; ++j)
      terms.col(at(i, j)) = relations.col(i).cwiseProduct(relations.col(j));
  }
  Matrix precision = product(weights, terms);
  Vector element(weights.rows());
  for (Index i = k - 1; i >= 0; --i) {
    const Vector pivot = precision.col(at(i, i));
    if (!(pivot.minCoeff() > 0 && pivot.allFinite()))
      throw NumericalError("the residual covariance is singular to rounding");
    for (Index t = 0; t < pivot.size(); ++t) h(i, t) = -positive_log(pivot[t]);
    for (Index j = 0; j < i; ++j) {
      element = precision.col(at(i, j)).cwiseQuotient(pivot);
      for (Index l = 0; l <= j; ++l)
        precision.col(at(j, l)) -= element.cwiseProduct(precision.col(at(i, l)));
      a.row(pairs_before(i) + j) = element;
    }
  }
}

DenseRelations::DenseRelations(Vector variances, ShrinkagePrior shrinkage_prior)
    : elements(Vector::Zero(variances.size())),
      shrinkage(std::move(shrinkage_prior)),
      variances_(std::move(variances)) {
  shrinkage.check(elements.size(), 0);
}

Relabelling DenseRelations::draw(Generator& rng, const Matrix& residuals, const Matrix& precisions,
                                 const Matrix& h, const DriftPrior& h_prior, const Vector& floors) {
  const Index k = residuals.cols();
  const Matrix by_period = residuals.transpose();
  moments_.resize(k);
  for (Index i = 0; i < k; ++i) {
    moments_[i].setZero(k, k);
    add_symmetric_product(moments_[i], by_period * precisions.col(i).asDiagonal(), by_period);
    if (floors.size() > 0) moments_[i].diagonal() += precisions.col(i).sum() * floors;
  }
  Relabelling relabelling = rotate_pairs(rng, h, h_prior);
  const auto periods = static_cast<double>(residuals.rows());
  if (shrinkage.is_active()) shrinkage.update(rng, elements, {});
  draw_rows(rng, shrinkage.is_active() ? shrinkage.normal_variances() : variances_, periods);
  if (shrinkage.is_active()) rescale(rng, periods);
  return relabelling;
}

// Shocks whose volatilities move alike can be rotated into each other with little change in the
// likelihood, and any two can trade places with none. A row alone can do neither. Both moves keep
// the volume of the rows over their shocks' typical sds, whose diagonal then carries those sds.
Relabelling DenseRelations::rotate_pairs(Generator& rng, const Matrix& h,
                                         const DriftPrior& h_prior) {
  const Index k = h.rows();
  const Vector levels = h.rowwise().mean();
  Relabelling result{std::vector<Index>(k), Vector(k)};
  std::iota(result.source.begin(), result.source.end(), 0);
  const Matrix matrix = with_unit_diagonal(elements.data(), k);
  std::vector<Vector> rows;
  Matrix inverse_squares = Matrix::Zero(k, k);  // a column a row
  for (Index i = 0; i < k; ++i) {
    rows.emplace_back(matrix.row(i) * std::exp(-0.5 * levels[i]));
    moments_[i] *= std::exp(levels[i]);
    for (Index j = 0; j < k; ++j) {
      if (j == i) continue;
      const Index at = off_diagonal(k, i, j);
      inverse_squares(j, i) =
          1 / (shrinkage.is_active() ? shrinkage.cauchy_square(at) : variances_[at]);
    }
  }
  // Of row i, with the Jacobian, if it is c first + s second and has the volatility of `shock`.
  const auto log_prior = [&](Index i, Index shock, double c, const Vector& first, double s,
                             const Vector& second) {
    const double own = c * first[i] + s * second[i];
    const double level = -std::log(own * own);
    const double inverse = 1 / (own * own);
    const auto square = [&](Index j) {
      const double value = c * first[j] + s * second[j];
      return value * value * inverse * inverse_squares(j, i);
    };
    const double gap = level + h(shock, 0) - levels[shock] - h_prior.initial_mean[i];
    const double energy = shrinkage.is_active()
                              ? sum_over(k, [&](Index j) { return positive_log(1 + square(j)); })
                              : 0.5 * sum_over(k, square);
    return 0.5 * (static_cast<double>(k) * level - gap * gap / h_prior.initial_cov(i, i)) - energy;
  };

  for (Index i = 1; i < k; ++i) {
    for (Index j = 0; j < i; ++j) {
      Vector& u = rows[i];
      Vector& v = rows[j];
      Index& one = result.source[i];
      Index& other = result.source[j];
      const Matrix contrast = moments_[i] - moments_[j];
      const double spread = bilinear(v, contrast, v) - bilinear(u, contrast, u);
      const double cross = bilinear(u, contrast, v);
      const double angle = slice_step(rng, 0, 3.141592653589793, 1, [&](double value) {
        const double c = std::cos(value);
        const double s = std::sin(value);
        return log_prior(i, one, c, u, s, v) + log_prior(j, other, c, v, -s, u) -
               s * (0.5 * s * spread + c * cross);
      });
      const Vector turned = std::cos(angle) * u + std::sin(angle) * v;
      v = std::cos(angle) * v - std::sin(angle) * u;
      u = turned;
      if (rng.accept(log_prior(i, other, 0, u, 1, v) + log_prior(j, one, 0, v, 1, u) -
                     log_prior(i, one, 1, u, 0, v) - log_prior(j, other, 1, v, 0, u))) {
        u.swap(v);
        moments_[i].swap(moments_[j]);
        std::swap(one, other);
      }
    }
  }
  for (Index i = 0; i < k; ++i) {
    const double own = rows[i][i];
    moments_[i] *= own * own;
    result.shift[i] = -std::log(own * own) - levels[result.source[i]];
    for (Index j = 0; j < k; ++j) {
      if (j != i) elements[off_diagonal(k, i, j)] = rows[i][j] / own;
    }
  }
  return result;
}

// A row is normal but for |determinant|^T, which is linear in it (Waggoner and Zha 2003). So one
// direction takes a slice step, and the others are drawn afresh.
void DenseRelations::draw_rows(Generator& rng, const Vector& variances, double periods) {
  const auto k = static_cast<Index>(moments_.size());
  const Index n = k - 1;
  Matrix precision(n, n);
  Matrix sides(n, 2);
  Vector noise(n);
  for (Index i = 0; i < k; ++i) {
    const std::optional<Matrix> impact = inverse(with_unit_diagonal(elements.data(), k));
    if (!impact) throw NumericalError("the relations are singular");
    for (Index j = 0; j < n; ++j) {
      const Index column = j < i ? j : j + 1;
      for (Index l = 0; l < n; ++l) precision(l, j) = moments_[i](l < i ? l : l + 1, column);
      precision(j, j) += 1 / variances[i * n + j];
      sides(j, 0) = -moments_[i](column, i);
      sides(j, 1) = (*impact)(column, i);
    }
    // With the precision L L', the row is L^-T (centre + noise), and the determinant is
    // proportional to 1 + slope' (the change in the noise).
    const Matrix lower = cholesky(precision, "the precision of a row of the relations");
    const Matrix white = solve_lower(lower, sides);
    double* row = &elements[i * n];
    rng.fill_normal(noise);
    if (const double slope = white.col(1).norm(); slope > 0) {
      double now = 0;
      for (Index j = 0; j < n; ++j)
        now += white(j, 1) / slope * (dot(&lower(j, j), row + j, n - j) - white(j, 0));
      const double next = slice_step(rng, now, 4, 64, [&](double z) {
        return periods * std::log(std::abs(1 + slope * (z - now))) - 0.5 * z * z;
      });
      noise += (next - white.col(1).dot(noise) / slope) / slope * white.col(1);
    }
    for (Index j = n - 1; j >= 0; --j) {
      const double later = dot(lower.col(j).data() + j + 1, row + j + 1, n - j - 1);
      row[j] = (white(j, 0) + noise[j] - later) / lower(j, j);
    }
  }
}

void DenseRelations::rescale(Generator& rng, double periods) {
  const auto k = static_cast<Index>(moments_.size());
  const auto along = [&](const Vector& direction) -> Shrinkage::Line {
    const Matrix matrix = with_unit_diagonal(elements.data(), k);
    const Matrix change = with_unit_diagonal(direction.data(), k) - Matrix::Identity(k, k);
    double pull = 0;
    double stiffness = 0;
    for (Index i = 0; i < k; ++i) {
      pull -= bilinear(change.row(i), moments_[i], matrix.row(i));
      stiffness += bilinear(change.row(i), moments_[i], change.row(i));
    }
    return [=](double step) {
      return step * (pull - 0.5 * step * stiffness) +
             periods * log_abs_determinant(matrix + step * change);
    };
  };
  shrinkage.rescale_values(rng, elements, along, [&](const Vector& direction, double step) {
    elements += step * direction;
  });
}

}  // namespace tvpkit
