#include "tvpkit/analysis/instrument.hpp"

#include "tvpkit/errors.hpp"
#include "tvpkit/products.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {

Slices first_stage(const VarPaths& paths, const VarSample& sample, const Vector& instrument) {
  sample.check(paths);
  require(instrument.size() == paths.periods, "the instrument does not match the paths");
  const Index k = paths.k;
  const auto make_function = [=, &paths]() -> Slices::Function {
    Matrix root = Matrix::Zero(k, k);  // z_t A' diag(exp(-h / 2)), a root of z_t^2 S_t^-1
    Vector shocks(k);
    Vector scratch;
    return [=, &paths](Index /*slice*/, Index draw, double* out, Tally& /*tally*/) mutable {
      const Matrix series = sample.completed(draw);
      MatrixSpan sums(out, k, 1 + k);
      sums.setZero();
      for (Index t = 0; t < paths.periods; ++t) {
        if (instrument[t] == 0) continue;
        const DatedVar var = paths.at(draw, t, scratch);
        var.write_shocks(series, sample.exog, t, shocks.data());
        for (Index i = 0; i < k; ++i) {
          root(i, i) = instrument[t] * inline_exp(-0.5 * var.h[i]);
          for (Index j = 0; j < i; ++j) root(j, i) = root(i, i) * var.a[pairs_before(i) + j];
          add_scaled(out, shocks[i], &root(0, i), k);
        }
        add_symmetric_product(sums.rightCols(k), root, root);
      }
      return true;
    };
  };
  return {paths.draws, 1, k * (1 + k), make_function};
}

Index FixedCombination::shocks(const VarShape& shape) const {
  require(weights_.rows() == shape.k, "there must be a weight for each variable");
  return 1;
}

// With S = L L', the impact S w is L times L'w.
bool FixedCombination::rotate(const ReducedForm& form, Matrix& rotation, Tally& /*tally*/) const {
  require(form.draw < weights_.cols(), "there must be weights for each draw");
  rotation = product(form.frozen.leftCols(form.var.k), weights_.col(form.draw));
  return extend_basis(rotation, 0) > 0;
}

}  // namespace tvpkit
