#include "tvpkit/analysis/derived_slices.hpp"

#include "tvpkit/errors.hpp"

namespace tvpkit {

Slices scaled_responses(const Slices& responses, Index k, Index shocks,
                        const std::vector<Scaling>& scalings, bool by_last) {
  require(k > 0 && shocks > 0 && responses.width % (k * shocks) == 0 && responses.count > 0,
          "the responses are of another shape");
  for (const Scaling& s : scalings) {
    require(s.shock >= 0 && s.shock < shocks && s.variable >= 0 && s.variable < k,
            "a scaling is out of range");
  }
  const Index columns = responses.width / shocks;
  const auto rows = static_cast<Index>(scalings.size());
  const Index count = responses.count - static_cast<Index>(by_last);
  const auto make_function = [=]() -> Slices::Function {
    const Slices::Function compute = responses.make_function();
    Matrix own(shocks, columns);
    Matrix last(shocks, columns);
    return [=](Index slice, Index draw, double* out, Tally& tally) mutable {
      if (!compute(slice, draw, own.data(), tally)) return false;
      if (by_last && !compute(count, draw, last.data(), tally)) return false;
      for (Index i = 0; i < rows; ++i) {
        const Scaling& s = scalings[i];
        const double impact = (by_last ? last : own)(s.shock, s.variable);
        require(impact != 0,
                "the identification gives that shock no impact on that variable, so the variable "
                "cannot set its size");
        MatrixSpan(out, rows, columns).row(i) = own.row(s.shock) / impact * s.amount;
      }
      return true;
    };
  };
  return {responses.draws, count, rows * columns, make_function};
}

Slices span_means(const Slices& slices, const std::vector<Index>& lengths) {
  std::vector<Index> starts{0};
  for (const Index length : lengths) {
    require(length > 0 && length <= slices.count - starts.back(), "a span is out of range");
    starts.push_back(starts.back() + length);
  }
  const auto make_function = [=]() -> Slices::Function {
    const Slices::Function compute = slices.make_function();
    Vector one(slices.width);
    return [=](Index span, Index draw, double* out, Tally& tally) mutable {
      VectorSpan mean(out, one.size());
      mean.setZero();
      for (Index slice = starts[span]; slice < starts[span + 1]; ++slice) {
        heartbeat();
        if (!compute(slice, draw, one.data(), tally)) return false;
        mean += one;
      }
      mean /= static_cast<double>(lengths[span]);
      return true;
    };
  };
  return {slices.draws, static_cast<Index>(lengths.size()), slices.width, make_function};
}

}  // namespace tvpkit
