#include "tvpkit/nonlinear/quasi_chain.hpp"

#include <optional>

#include "tvpkit/nonlinear/quasi_stretches.hpp"

namespace tvpkit {
namespace {

// The transition is the filter's proposal, and so it cancels. A proposal's key is the point itself.
struct LikelihoodTarget {
  const double* proposals;
  const double* own;

  EIGEN_ALWAYS_INLINE double key(Index j) const { return proposals[j]; }
  EIGEN_ALWAYS_INLINE static double point(double key) { return key; }
  EIGEN_ALWAYS_INLINE double height(Index j) const { return own[j]; }
  EIGEN_ALWAYS_INLINE static double cost(Index /*i*/, double /*key*/) { return 0; }
};

// The transitions are batches of normals. A proposal's key is its row.
template <bool HasEarlier, bool HasLater>
struct NormalsTarget {
  const double* proposals;
  const double* own;
  ScalarNormals from_earlier;
  ScalarNormals to_later;
  const double* later;

  EIGEN_ALWAYS_INLINE static Index key(Index j) { return j; }
  EIGEN_ALWAYS_INLINE double point(Index j) const { return proposals[j]; }
  EIGEN_ALWAYS_INLINE double height(Index j) const {
    return HasLater ? own[j] - to_later.log_sds[j] : own[j];
  }
  EIGEN_ALWAYS_INLINE double cost(Index i, Index j) const {
    const double back = HasEarlier ? from_earlier.standardise(i, proposals[j]) : 0;
    const double ahead = HasLater ? to_later.standardise(j, later[i]) : 0;
    return 0.5 * (back * back + ahead * ahead);
  }
};

Index run_general_chain(const QuasiTarget& target, Array& thresholds, Points& out) {
  const Matrix proposals = target.proposals.transpose();
  Matrix later;
  thresholds += target.own;
  if (target.from_earlier != nullptr)
    target.from_earlier->add_log_density(target.proposals, thresholds);
  if (target.to_later != nullptr) {
    target.to_later->add_log_density(*target.later, thresholds);
    later = target.later->transpose();
  }
  Indices chosen(proposals.cols());
  Index current = 0;
  Index moves = 0;
  for (const Index i : quasi_order(proposals.cols())) {
    double level = target.own[current];
    if (target.from_earlier != nullptr)
      level += target.from_earlier->log_density(i, &proposals(0, current));
    if (target.to_later != nullptr) level += target.to_later->log_density(current, &later(0, i));
    if (!(thresholds[i] < level)) current = i;
    chosen[i] = current;
    moves += current == i ? 1 : 0;
  }
  gather(target.proposals, chosen, out);
  return moves;
}

}  // namespace

Indices quasi_order(Index count) {
  const Index rows = count - count % kQuasiStretches;
  Indices order;
  order.reserve(count);
  for (Index s = 0; s < kQuasiStretches; ++s) {
    for (Index i = s; i < rows; i += kQuasiStretches) order.push_back(i);
  }
  for (Index i = rows; i < count; ++i) order.push_back(i);
  return order;
}

Index run_quasi_chain(const QuasiTarget& target, Array& margins, Points& out) {
  const auto normals = [](const Law* law) {
    return law == nullptr ? ScalarNormals() : law->scalar_normals();
  };
  const std::optional<ScalarNormals> earlier = normals(target.from_earlier);
  const std::optional<ScalarNormals> later = normals(target.to_later);
  if (target.proposals.cols() > 1 || !earlier || !later)
    return run_general_chain(target, margins, out);
  const Index count = target.proposals.rows();
  reshape(out, count, 1);
  const double* proposals = target.proposals.data();
  const double* own = target.own.data();
  const auto run = [&](const auto& scalar) {
    return run_in_stretches(scalar, margins.data(), count, out.data());
  };
  if (target.to_later == nullptr) {
    return target.from_earlier == nullptr
               ? run(LikelihoodTarget{proposals, own})
               : run(NormalsTarget<true, false>{proposals, own, *earlier, {}, nullptr});
  }
  const double* ahead = target.later->data();
  return target.from_earlier == nullptr
             ? run(NormalsTarget<false, true>{proposals, own, {}, *later, ahead})
             : run(NormalsTarget<true, true>{proposals, own, *earlier, *later, ahead});
}

}  // namespace tvpkit
