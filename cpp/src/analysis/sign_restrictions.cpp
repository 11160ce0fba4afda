#include "tvpkit/analysis/sign_restrictions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
SignRestrictions::SignRestrictions(std::vector<Restriction> list, Index tries, Index candidates,
                                   const Seed& seed)
    : list_(std::move(list)), tries_(tries), candidates_(candidates), seed_(seed) {
  for (const Restriction& r : list_) {
    require(r.shock >= 0 && r.variable >= 0 && r.step >= 0, "a restriction is out of range");
    shocks_ = std::max(shocks_, r.shock + 1);
    last_step_ = std::max(last_step_, r.step);
  }
}

Index SignRestrictions::shocks(const VarShape& shape) const {
  require(shocks_ >= 1 && shocks_ <= shape.k, "there must be from one shock to one a variable");
  for (const Restriction& r : list_) require(r.variable < shape.k, "a restriction is out of range");
  return shocks_;
}

void SignRestrictions::clear_zeros(Index k, Matrix& responses) const {
  for (const Restriction& r : list_) {
    if (r.sign == 0) responses(r.shock, r.step * k + r.variable) = 0;
  }
}

// Turns the normals in `proposal` into shocks. Returns the squared reciprocal of their weight, or 0
// if a sign fails.
double SignRestrictions::propose(const ReducedForm& form, Matrix& basis, Matrix& proposal) const {
  const Index k = form.var.k;
  double volume = 1;
  for (Index shock = 0; shock < shocks_; ++shock) {
    Index count = shock;
    for (const Restriction& r : list_) {
      if (r.shock != shock || r.sign != 0) continue;
      std::copy_n(&form.frozen(0, r.step * k + r.variable), k, &basis(0, count));
      volume *= extend_basis(basis, count++);
      require(count < k, "the zero restrictions leave a shock no direction");
    }
    double* direction = &basis(0, count);
    std::copy_n(&proposal(0, shock), k, direction);
    if (volume == 0 || extend_basis(basis, count) == 0) return 0;

    // The shock and its negative are equally likely, so either will do.
    bool as_drawn = true;
    bool negated = true;
    for (const Restriction& r : list_) {
      if (r.shock != shock || r.sign == 0) continue;
      for (const Matrix* each : {&form.frozen, &form.drifting}) {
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

// The least of exponentials over weights falls to each candidate in proportion to its weight.
bool SignRestrictions::rotate(const ReducedForm& form, Matrix& rotation, Tally& tally) const {
  Generator rng(seed_.child(form.draw));
  Matrix basis(form.var.k, form.var.k);
  Matrix proposal(form.var.k, shocks_);
  double least = kInfinity;
  Index found = 0;
  for (Index attempt = 1; attempt <= tries_ && found < candidates_; ++attempt) {
    ++tally.tries;
    if (attempt % 1024 == 0) heartbeat();
    rng.fill_normal(proposal);
    const double uniform = rng.uniform();
    const double volume = propose(form, basis, proposal);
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
