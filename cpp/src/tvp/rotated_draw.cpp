#include "tvpkit/tvp/rotated_draw.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/linear/constant_coefficients.hpp"

namespace tvpkit {
namespace {

// Directions that share one pass over all the paths.
constexpr Index kBatch = 8;

// By Jacobi's rotations. The columns are orthonormal, however roughly they have converged.
Matrix rough_eigenvectors(Matrix symmetric) {
  constexpr double kTolerance = 0.02;  // of a correlation
  const Index k = symmetric.rows();
  Matrix vectors = Matrix::Identity(k, k);
  for (int pass = 0, turned = 1; pass < 12 && turned > 0; ++pass) {
    turned = 0;
    for (Index q = 1; q < k; ++q) {
      for (Index p = 0; p < q; ++p) {
        const double off = symmetric(p, q);
        if (!(off * off > kTolerance * kTolerance * symmetric(p, p) * symmetric(q, q))) continue;
        ++turned;
        const double gap = (symmetric(q, q) - symmetric(p, p)) / (2 * off);
        // A tie between the diagonal elements is not left to rounding, and so to the units.
        const double tangent = (gap < -1e-6 ? -1 : 1) / (std::abs(gap) + std::sqrt(gap * gap + 1));
        const double c = 1 / std::sqrt(tangent * tangent + 1);
        const double s = tangent * c;
        const auto turn = [=](double& one, double& other) {
          const double first = c * one - s * other;
          other = s * one + c * other;
          one = first;
        };
        for (Index i = 0; i < k; ++i) turn(vectors(i, p), vectors(i, q));
        for (Index i = 0; i < k; ++i) turn(symmetric(i, p), symmetric(i, q));
        for (Index i = 0; i < k; ++i) turn(symmetric(p, i), symmetric(q, i));
      }
    }
  }
  return vectors;
}

// Columns that make both `precision` and diag(1 / sds^2) diagonal.
Matrix directions_of(const Matrix& precision, const Vector& sds) {
  return sds.asDiagonal() * rough_eigenvectors(sds.asDiagonal() * precision * sds.asDiagonal());
}

// The prior of d_1, as the steps so far have left it. Its matrices are m x k.
class FirstValues {
 public:
  FirstValues(const DriftPrior& prior, Vector values, Index k) {
    values -= prior.initial_mean;
    const Vector precisions = prior.initial_cov.diagonal().cwiseInverse();
    gaps_ = MatrixView(values.data(), values.size() / k, k);
    precisions_ = MatrixView(precisions.data(), values.size() / k, k);
  }
  [[nodiscard]] Vector precisions(const Vector& v) const {
    return product(precisions_, v.cwiseAbs2());
  }
  [[nodiscard]] Vector pulls(const Vector& v) const {
    return -product(precisions_.cwiseProduct(gaps_), v);
  }
  void follow(const Vector& v, const Vector& d) { add_product_transposed(gaps_, d, v); }

 private:
  Matrix gaps_;  // from the prior means
  Matrix precisions_;
};

}  // namespace

// For regressor r, let tau = sum_i v_i^2 / q_ir and z_t = sum_i v_i b_irt / (q_ir tau). The
// increments of z + d then have mean zero and variance 1 / tau.
void RotatedDraw::draw_paths(Generator& rng, const DriftingCoefficients& walks, const Regressors& x,
                             VarShocks& shocks, Matrix& paths) {
  using Strided = Eigen::Map<Matrix, 0, Eigen::OuterStride<>>;
  const Index periods = paths.rows();
  const Index m = x.by_time.cols();
  const Index k = paths.cols() / m;
  const auto of_regressor = [&](Matrix& matrix, Index r, Index count) {
    return Strided(&matrix(0, r), periods, count, Eigen::OuterStride<>(m * periods));
  };
  const MatrixView variances(walks.variances.data(), m, k);
  const Matrix inverses = variances.cwiseInverse();
  const Vector mean_squares = x.by_time.colwise().squaredNorm() / static_cast<double>(periods);
  const Vector drifts = product(variances.transpose(), mean_squares);
  const Matrix directions = directions_of(shocks.mean_precision(), drifts.cwiseSqrt());
  const Matrix step_variances = product(inverses, directions.cwiseAbs2()).cwiseInverse();
  FirstValues first_values(walks.prior(), paths.row(0), k);

  reshape(offsets_, periods, m * std::min(k, kBatch));
  Matrix weights;
  for (Index first = 0; first < k; first += kBatch) {
    const Index count = std::min(kBatch, k - first);
    const Matrix batch = directions.middleCols(first, count);
    for (Index r = 0; r < m; ++r) {
      weights = inverses.row(r).asDiagonal() * batch *
                step_variances.row(r).segment(first, count).asDiagonal();
      of_regressor(offsets_, r, count).setZero();
      add_product(of_regressor(offsets_, r, count), of_regressor(paths, r, k), weights);
    }
    for (Index j = 0; j < count; ++j) {
      const Vector v = batch.col(j);
      auto offsets = offsets_.middleCols(j * m, m);
      // The earlier steps of the batch are not yet in the paths.
      const Matrix overlaps = step_variances.col(first + j).asDiagonal() *
                              product(inverses, v.asDiagonal() * batch.leftCols(j));
      for (Index r = 0; r < m; ++r) {
        for (Index l = 0; l < j; ++l)
          add_scaled(&offsets(0, r), overlaps(r, l), &offsets_(0, l * m + r), periods);
      }
      const Vector spreads = first_values.precisions(v).cwiseInverse();
      equation_.set_prior(offsets.row(0).transpose() + spreads.cwiseProduct(first_values.pulls(v)),
                          spreads, step_variances.col(first + j));
      drawn_ = offsets;
      equation_.redraw(rng, x, shocks.aim(v), drawn_);
      shocks.follow();
      offsets = drawn_ - offsets;
      first_values.follow(v, offsets.row(0));
    }
    for (Index r = 0; r < m; ++r)
      add_product_transposed(of_regressor(paths, r, k), of_regressor(offsets_, r, count), batch);
  }
}

Vector draw_rotated_shift(Generator& rng, const DriftPrior& prior, const Vector& first_values,
                          const Regressors& x, VarShocks& shocks) {
  const Index m = x.by_time.cols();
  const Index k = first_values.size() / m;
  const Matrix precision = shocks.mean_precision();
  const Matrix directions = directions_of(precision, precision.diagonal().array().rsqrt());
  FirstValues firsts(prior, first_values, k);
  Vector shift = Vector::Zero(k * m);
  Matrix weighted;
  for (Index j = 0; j < k; ++j) {
    const Vector v = directions.col(j);
    EquationFit& fit = shocks.aim(v);
    weighted = x.by_period * fit.precisions.matrix().asDiagonal();
    Information posterior{firsts.precisions(v).asDiagonal(), firsts.pulls(v)};
    add_symmetric_product(posterior.precision, weighted, x.by_period);
    add_product(posterior.pull, weighted, fit.residuals.matrix());
    const Vector d = posterior.draw(rng, "the posterior precision of the coefficients' levels");
    add_product(fit.residuals.matrix(), x.by_time, d, -1);
    shocks.follow();
    firsts.follow(v, d);
    add_product_transposed(MatrixSpan(shift.data(), m, k), d, v);
  }
  return shift;
}

}  // namespace tvpkit
