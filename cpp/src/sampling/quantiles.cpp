#include "tvpkit/sampling/quantiles.hpp"

#include <algorithm>
#include <utility>

#include "tvpkit/errors.hpp"

namespace tvpkit {
namespace {

// Moves the values that pass to the front and returns where they end. It has no branch on the
// data: on random draws, mispredictions are most of what std::nth_element costs.
template <class Test>
Index move_to_front(double* values, Index begin, Index end, const Test& passes) {
  Index front = begin;
  for (Index i = begin; i < end; ++i) {
    const double value = values[i];
    values[i] = values[front];
    values[front] = value;
    front += static_cast<Index>(passes(value));
  }
  return front;
}

// Puts the order statistics [rank, ranks_end) of values[begin, end) in their sorted places.
void place_ranks(double* values, Index begin, Index end, const Index* rank,
                 const Index* ranks_end) {
  while (rank != ranks_end && end - begin > 1) {
    const double a = values[begin];
    const double b = values[(begin + end) / 2];
    const double pivot = std::max(std::min(a, b), std::min(std::max(a, b), values[end - 1]));
    Index split = move_to_front(values, begin, end, [pivot](double v) { return v < pivot; });
    const bool pivot_is_least = split == begin;
    if (pivot_is_least) {
      split = move_to_front(values, begin, end, [pivot](double v) { return v <= pivot; });
    }
    const Index* above = std::lower_bound(rank, ranks_end, split);
    if (!pivot_is_least) place_ranks(values, begin, split, rank, above);
    begin = split;
    rank = above;
  }
}

}  // namespace

Quantiles::Quantiles(std::vector<double> probabilities, Index sample_size)
    : probabilities_(std::move(probabilities)), size_(sample_size) {
  require(size_ > 0, "quantiles need at least one draw");
  for (const double p : probabilities_) {
    require(p >= 0 && p <= 1, "quantiles must lie between 0 and 1");
    const auto below = static_cast<Index>(p * static_cast<double>(size_ - 1));
    ranks_.insert(ranks_.end(), {below, std::min(below + 1, size_ - 1)});
  }
  std::sort(ranks_.begin(), ranks_.end());
}

void Quantiles::operator()(double* sample, double* out, Index stride) const {
  place_ranks(sample, 0, size_, ranks_.data(), ranks_.data() + ranks_.size());
  for (const double p : probabilities_) {
    const double position = p * static_cast<double>(size_ - 1);
    const auto below = static_cast<Index>(position);
    const double gap = sample[std::min(below + 1, size_ - 1)] - sample[below];
    *out = sample[below] + (position - static_cast<double>(below)) * gap;
    out += stride;
  }
}

}  // namespace tvpkit
