#include "tvpkit/filtered/koop_korobilis.hpp"

#include <algorithm>

#include "tvpkit/analysis/dated_var.hpp"
#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/linear/downdate.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {
namespace {

// The covariance P of all the coefficients. It has a block for each pair of equations i >= j,
// padded with zeros to whole packets, and a block is in the cache once a period.
class BlockCovariance {
 public:
  BlockCovariance(const Matrix& own, Index k)
      : k_(k),
        size_(padded(own.rows())),
        blocks_(Matrix::Zero(size_, size_ * k * (k + 1) / 2)),
        gains_(Matrix::Zero(size_, k * k)),
        projected_(size_ * k, k) {
    for (Index i = 0; i < k; ++i) block(i, i).topLeftCorner(own.rows(), own.cols()) = own;
  }

  // P becomes (P - G G') / forgetting, with the gains of the last update, and is projected on x.
  void predict(double forgetting, const Vector& x) {
    for (Index i = 0; i < k_; ++i) {
      for (Index j = 0; j <= i; ++j) {
        add_product_transposed(block(i, j), gains_.middleCols(i * k_, k_),
                               gains_.middleCols(j * k_, k_), -1);
        scale_and_project(block(i, j).data(), 1 / forgetting, x.data(), &projected_(j * size_, i),
                          &projected_(i * size_, j));
      }
    }
  }

  // The Kalman update of the m x k `coef`, given its errors and their own covariance.
  void update(const Vector& x, Matrix covariance, const Matrix& errors, Matrix& coef) {
    for (Index j = 0; j < k_; ++j) {
      for (Index i = j; i < k_; ++i)
        covariance(i, j) += dot(x.data(), &projected_(i * size_, j), size_);
    }
    const Matrix whitener = solve_lower(
        cholesky(covariance, "the covariance of the forecast errors"), Matrix::Identity(k_, k_));
    const Matrix white = product(whitener, errors);
    gains_.setZero();
    for (Index i = 0; i < k_; ++i) {
      auto gain = gains_.middleCols(i * k_, k_);
      add_product_transposed(gain, projected_.middleRows(i * size_, size_), whitener);
      add_product(coef.col(i), gain.topRows(coef.rows()), white);
    }
  }

 private:
  MatrixSpan block(Index i, Index j) {
    return {&blocks_(0, size_ * (i * (i + 1) / 2 + j)), size_, size_};
  }

  // Scales the block, and writes block' x and then block x.
  void scale_and_project(double* values, double scale, const double* x, double* transposed,
                         double* plain) {
    sums_.setZero(size_);
    for (Index column = 0; column < size_; column += kPacket) {
      std::array<Packet, kPacket> dots;
      for (Packet& each : dots) each.setZero();
      const Packet weights = ConstSlot(x + column);
      for (Index row = 0; row < size_; row += kPacket) {
        const Packet regressors = ConstSlot(x + row);
        Packet sum = Slot(&sums_[row]);
        for (int c = 0; c < kPacket; ++c) {
          Slot slot(values + (column + c) * size_ + row);
          const Packet scaled = slot * scale;
          slot = scaled;
          dots[c] += scaled * regressors;
          sum += scaled * weights[c];
        }
        Slot{&sums_[row]} = sum;
      }
      for (int c = 0; c < kPacket; ++c) transposed[column + c] = dots[c].sum();
    }
    std::copy_n(sums_.data(), size_, plain);
  }

  Index k_;
  Index size_;
  Matrix blocks_;
  Matrix gains_;      // G, whose rows for each equation are k columns here
  Matrix projected_;  // P (I (x) x)
  Vector sums_;
};

}  // namespace

void koop_korobilis_filter(const Matrix& y, const KoopKorobilisPrior& prior, double forgetting,
                           double decay, double* coef, double* covariances, double* refused) {
  const Index k = y.rows();
  const Index m = prior.coef.rows();
  const Index lags = m / k;
  BlockCovariance uncertainty(prior.coef_cov, k);
  Matrix covariance = prior.covariance;
  Matrix state = prior.coef;
  Matrix updated = state;  // the last update, even if it was refused
  Matrix reported = state;
  Vector x = Vector::Zero(padded(m));
  const auto errors_of = [&](const Matrix& values, Index t) {
    Matrix errors = y.col(t);
    for (Index i = 0; i < k; ++i) errors(i) -= dot(&values(0, i), x.data(), m);
    return errors;
  };

  for (Index t = 0; t < y.cols(); ++t) {
    for (Index lag = 1; lag <= lags && t >= lags; ++lag)
      x.segment((lag - 1) * k, k) = y.col(t - lag);
    if (t > 0) {
      const Matrix errors = t <= lags ? Matrix(y.col(t)) : errors_of(updated, t);
      covariance *= decay;
      add_symmetric_product(covariance, errors, errors, (1 - decay) * (t <= lags ? 0.1 : 1));
    }
    refused[t] = 0;
    if (t >= lags) {
      uncertainty.predict(t > lags ? forgetting : 1, x);
      updated = state;
      try {
        uncertainty.update(x, covariance, errors_of(state, t), updated);
      } catch (const NumericalError& error) {
        throw NumericalError(error.what() + in_period(t));
      }
      if (DatedVar{{k, m, 0, lags}, updated.data(), nullptr, nullptr}.is_explosive()) {
        refused[t] = 1;
        state *= 0.99;
      } else {
        reported = state = updated;
      }
    }
    std::copy_n(reported.data(), m * k, coef + t * m * k);
    std::copy_n(covariance.data(), k * k, covariances + t * k * k);
    if (t % 16 == 0 || k * m > 1000) heartbeat();
  }
}

}  // namespace tvpkit
