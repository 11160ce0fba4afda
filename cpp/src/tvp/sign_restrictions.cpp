#include "tvpkit/tvp/sign_restrictions.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

// Makes column `count` of `basis` a unit vector orthogonal to those before it. Returns the share of
// its square that was left, which is 0 where it cannot be done.
double extend_basis(Matrix& basis, Index count) {
  const Index k = basis.rows();
  double* added = &basis(0, count);
  const double before = dot(added, added, k);
  double after = before;
  // A second pass mends the rounding of a first that cancelled most of the vector.
  for (int pass = 0; pass < 2 && (pass == 0 || after < 1e-4 * before); ++pass) {
    for (Index j = 0; j < count; ++j)
      add_scaled(added, -dot(added, &basis(0, j), k), &basis(0, j), k);
    after = dot(added, added, k);
  }
  if (after <= 1e-24 * before) return 0;
  const double inverse_length = 1 / std::sqrt(after);
  for (Index i = 0; i < k; ++i) added[i] *= inverse_length;
  return after / before;
}

// Turns the normals in `proposal` into shocks. Returns the squared reciprocal of their weight, or 0
// if a sign fails.
double propose(const Restrictions& restrictions, const Matrix& responses,
               const Matrix& other_responses, Matrix& basis, Matrix& proposal) {
  const Index k = responses.rows();
  double volume = 1;
  for (Index shock = 0; shock < restrictions.shocks; ++shock) {
    Index count = shock;
    for (const Restriction& r : restrictions.list) {
      if (r.shock != shock || r.sign != 0) continue;
      std::copy_n(&responses(0, r.step * k + r.variable), k, &basis(0, count));
      volume *= extend_basis(basis, count++);
      require(count < k, "the zero restrictions leave a shock no direction");
    }
    double* direction = &basis(0, count);
    std::copy_n(&proposal(0, shock), k, direction);
    if (volume == 0 || extend_basis(basis, count) == 0) return 0;

    // The shock and its negative are equally likely, so either will do.
    bool as_drawn = true;
    bool negated = true;
    for (const Restriction& r : restrictions.list) {
      if (r.shock != shock || r.sign == 0) continue;
      for (const Matrix* each : {&responses, &other_responses}) {
        const double response = r.sign * dot(&(*each)(0, r.step * k + r.variable), direction, k);
        as_drawn = as_drawn && response > 0;
        negated = negated && response < 0;
        if (r.step == 0) break;
      }
    }
    if (!as_drawn && !negated) return 0;
    for (Index i = 0; i < k; ++i)
      proposal(i, shock) = basis(i, shock) = as_drawn ? direction[i] : -direction[i];
  }
  return volume;
}

}  // namespace

Index Restrictions::last_step() const {
  Index last = 0;
  for (const Restriction& r : list) last = std::max(last, r.step);
  return last;
}

// The least of exponentials over weights falls to each candidate in proportion to its weight.
bool find_rotation(Generator& rng, const Restrictions& restrictions, const Matrix& responses,
                   const Matrix& other_responses, Matrix& rotation, Tally& tally) {
  Matrix basis(responses.rows(), responses.rows());
  Matrix proposal(responses.rows(), restrictions.shocks);
  double least = kInfinity;
  Index found = 0;
  for (Index attempt = 1; attempt <= restrictions.tries && found < restrictions.candidates;
       ++attempt) {
    ++tally.tries;
    if (attempt % 1024 == 0) heartbeat();
    rng.fill_normal(proposal);
    const double uniform = rng.uniform();
    const double volume = propose(restrictions, responses, other_responses, basis, proposal);
    if (volume == 0) continue;
    ++found;
    const double time = -positive_log(uniform) * std::sqrt(volume);
    if (time < least) {
      least = time;
      rotation = proposal;
    }
  }
  tally.accepted += static_cast<double>(found);
  return found > 0;
}

}  // namespace tvpkit
