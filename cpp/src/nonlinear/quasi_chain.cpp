#include "tvpkit/nonlinear/quasi_chain.hpp"

#include <array>
#include <optional>

#include "tvpkit/blend.hpp"

namespace tvpkit {
namespace {

constexpr Index kStretches = 16;

// A target with a scalar state, whose transitions are normal.
template <bool HasEarlier, bool HasLater>
struct ScalarTarget {
  const double* proposals;
  const double* own;
  ScalarNormals from_earlier;
  ScalarNormals to_later;
  const double* later;
  const double* margins;

  // The terms of a log weight that do not depend on the row.
  EIGEN_ALWAYS_INLINE double height(Index j) const {
    return HasLater ? own[j] - to_later.log_sds[j] : own[j];
  }
  // The rest, for a point x whose transition has that mean and inverse sd.
  EIGEN_ALWAYS_INLINE double cost(Index i, double x, double mean, double inverse_sd) const {
    const double back = HasEarlier ? from_earlier.standardise(i, x) : 0;
    const double ahead = HasLater ? (later[i] - mean) * inverse_sd : 0;
    return 0.5 * (back * back + ahead * ahead);
  }
  EIGEN_ALWAYS_INLINE double mean(Index j) const { return HasLater ? to_later.means[j] : 0; }
  EIGEN_ALWAYS_INLINE double inverse_sd(Index j) const {
    return HasLater ? to_later.inverse_sds[j] : 0;
  }
  EIGEN_ALWAYS_INLINE double log_weight(Index i, Index j) const {
    return height(j) - cost(i, proposals[j], mean(j), inverse_sd(j));
  }
  bool moves(Index i, Index current) const {
    return !(margins[i] + log_weight(i, i) < log_weight(i, current));
  }
};

// Runs every stretch as if it began with a move. Returns the proposal at which each one ends.
template <class Target>
std::array<Index, kStretches> run_side_by_side(const Target target, Index rows, double* out) {
  std::array<Index, kStretches> current{};
  std::array<double, kStretches> points{};
  std::array<double, kStretches> means{};
  std::array<double, kStretches> inverse_sds{};
  std::array<double, kStretches> heights{};
  heights.fill(-kInfinity);
  for (Index first = 0; first < rows; first += kStretches) {
#pragma omp simd
    for (Index s = 0; s < kStretches; ++s) {
      const Index i = first + s;
      const double point = target.proposals[i];
      const double mean = target.mean(i);
      const double inverse_sd = target.inverse_sd(i);
      const double height = target.height(i);
      const bool stays = target.margins[i] + (height - target.cost(i, point, mean, inverse_sd)) <
                         heights[s] - target.cost(i, points[s], means[s], inverse_sds[s]);
      current[s] = blend(stays, current[s], i);
      means[s] = blend(stays, means[s], mean);
      inverse_sds[s] = blend(stays, inverse_sds[s], inverse_sd);
      heights[s] = blend(stays, heights[s], height);
      out[i] = points[s] = blend(stays, points[s], point);
    }
  }
  return current;
}

Index count_equal(const double* a, const double* b, Index count) {
  return static_cast<Index>(sum_over(count, [=](Index i) { return a[i] == b[i] ? 1.0 : 0.0; }));
}

// Two runs that reach the same point stay together, so a stretch is redone only until it meets the
// one that was run ahead of time.
template <class Target>
Index run_scalar_chain(const Target& target, Index count, double* out) {
  const Index rows = count - count % kStretches;
  const std::array<Index, kStretches> ends = run_side_by_side(target, rows, out);
  Index current = ends[0];
  for (Index s = 1; s < kStretches; ++s) {
    for (Index i = s; i < rows; i += kStretches) {
      if (target.moves(i, current)) current = i;
      if (out[i] == target.proposals[current]) {
        current = ends[s];
        break;
      }
      out[i] = target.proposals[current];
    }
  }
  for (Index i = rows; i < count; ++i) {
    if (target.moves(i, current)) current = i;
    out[i] = target.proposals[current];
  }
  return count_equal(out, target.proposals, count);
}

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
  const Index rows = count - count % kStretches;
  Indices order;
  order.reserve(count);
  for (Index s = 0; s < kStretches; ++s) {
    for (Index i = s; i < rows; i += kStretches) order.push_back(i);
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
  out.resize(count, 1);
  const auto run = [&](auto blank) {
    const decltype(blank) scalar{target.proposals.data(),
                                 target.own.data(),
                                 *earlier,
                                 *later,
                                 target.later == nullptr ? nullptr : target.later->data(),
                                 margins.data()};
    return run_scalar_chain(scalar, count, out.data());
  };
  if (target.from_earlier == nullptr) {
    return target.to_later == nullptr ? run(ScalarTarget<false, false>())
                                      : run(ScalarTarget<false, true>());
  }
  return target.to_later == nullptr ? run(ScalarTarget<true, false>())
                                    : run(ScalarTarget<true, true>());
}

}  // namespace tvpkit
