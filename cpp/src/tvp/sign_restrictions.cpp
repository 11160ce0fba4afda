#include "tvpkit/tvp/sign_restrictions.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

// Makes column `count` of `basis` a unit vector orthogonal to those before it, if it can be.
bool extend_basis(Matrix& basis, Index count) {
  const Index k = basis.rows();
  double* added = &basis(0, count);
  const double before = dot(added, added, k);
  for (int pass = 0; pass < 2; ++pass) {
    for (Index j = 0; j < count; ++j)
      add_scaled(added, -dot(added, &basis(0, j), k), &basis(0, j), k);
  }
  const double after = dot(added, added, k);
  if (after <= 1e-24 * before) return false;
  basis.col(count) *= 1 / std::sqrt(after);
  return true;
}

bool draw_shock(Generator& rng, const Restrictions& restrictions, const Matrix& responses,
                Index shock, Matrix& basis, Matrix& rotation) {
  const Index k = responses.rows();
  Index count = shock;
  basis.leftCols(shock) = rotation.leftCols(shock);
  for (const Restriction& r : restrictions.list) {
    if (r.shock != shock || r.sign != 0) continue;
    basis.col(count) = responses.col(r.step * k + r.variable);
    if (extend_basis(basis, count)) ++count;
    require(count < k, "the zero restrictions leave a shock no direction");
  }
  rng.fill_normal(&basis(0, count), k);
  if (!extend_basis(basis, count)) return false;

  // The shock and its negative are equally likely, so either will do.
  bool as_drawn = true;
  bool negated = true;
  for (const Restriction& r : restrictions.list) {
    if (r.shock != shock || r.sign == 0) continue;
    const double response =
        r.sign * dot(&responses(0, r.step * k + r.variable), &basis(0, count), k);
    as_drawn = as_drawn && response > 0;
    negated = negated && response < 0;
  }
  rotation.col(shock) = (as_drawn ? 1 : -1) * basis.col(count);
  return as_drawn || negated;
}

}  // namespace

Index Restrictions::last_step() const {
  Index last = 0;
  for (const Restriction& r : list) last = std::max(last, r.step);
  return last;
}

bool find_rotation(Generator& rng, const Restrictions& restrictions, const Matrix& responses,
                   Matrix& rotation, double& tries) {
  Matrix basis(responses.rows(), responses.rows());
  rotation.resize(responses.rows(), restrictions.shocks);
  for (Index attempt = 1; attempt <= restrictions.tries; ++attempt) {
    ++tries;
    Index shock = 0;
    while (shock < restrictions.shocks &&
           draw_shock(rng, restrictions, responses, shock, basis, rotation))
      ++shock;
    if (shock == restrictions.shocks) return true;
    if (attempt % 1024 == 0) heartbeat();
  }
  return false;
}

}  // namespace tvpkit
