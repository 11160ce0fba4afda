// The order-invariant stochastic volatility of Chan, Koop and Yu (2024): the shocks are a constant
// dense matrix times the residuals. Here its diagonal is 1, and the log variances have free levels.
#pragma once

#include <vector>

#include "tvpkit/tvp/shrinkage.hpp"

namespace tvpkit {

// The k x k matrix with these elements off its diagonal, by rows.
Matrix with_unit_diagonal(const double* elements, Index k);

// Writes each period's A_t and recursive log variances, for shocks with the k x T log variances.
void write_recursive_form(const Matrix& relations, const Matrix& log_variances, MatrixSpan a,
                          MatrixSpan h);

// What a draw did to the shocks: shock i is now the one that was source[i], and its log variances
// have moved by shift[i].
struct Relabelling {
  std::vector<Index> source;
  Vector shift;
};

// With no variances, the model is not in use.
class DenseRelations {
 public:
  // The elements are normal around zero with these variances, unless `shrinkage` is active.
  DenseRelations(Vector variances, ShrinkagePrior shrinkage_prior);

  Vector elements;  // (k (k - 1))
  Shrinkage shrinkage;

  [[nodiscard]] bool is_active() const { return elements.size() > 0; }
  // The residuals and the shocks' precisions are T x k, and `h` is k x T, with the prior `h_prior`.
  // `floors` is that of VarPrior.
  Relabelling draw(Generator& rng, const Matrix& residuals, const Matrix& precisions,
                   const Matrix& h, const DriftPrior& h_prior, const Vector& floors);

 private:
  Relabelling rotate_pairs(Generator& rng, const Matrix& h, const DriftPrior& h_prior);
  void draw_rows(Generator& rng, const Vector& variances, double periods);
  void rescale(Generator& rng, double periods);

  Vector variances_;
  std::vector<Matrix> moments_;  // for each shock, the residuals' squares times its precisions
};

}  // namespace tvpkit
