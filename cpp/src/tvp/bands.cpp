#include "tvpkit/tvp/bands.hpp"

#include "tvpkit/errors.hpp"
#include "tvpkit/sampling/quantiles.hpp"

namespace tvpkit {

void compute_bands(const Slices& slices, const std::optional<std::vector<double>>& quantiles,
                   const Execution& execution, double* out) {
  const Quantiles reduce(quantiles.value_or(std::vector<double>()), slices.draws);
  const Index stride = slices.count * slices.width;
  run_tasks(slices.count, execution, [&](Index slice) {
    const Slices::Function compute = slices.make_function();
    double* target = out + slice * slices.width;
    Matrix values(slices.width, slices.draws);
    for (Index draw = 0; draw < slices.draws; ++draw) {
      compute(slice, draw, values.data() + draw * slices.width);
      if (draw % 64 == 63) heartbeat();
    }
    if (!values.allFinite()) {
      throw NumericalError("an explosive draw overflowed; ask for a shorter horizon");
    }
    if (quantiles) {
      Vector sample(slices.draws);
      for (Index i = 0; i < slices.width; ++i) {
        sample = values.row(i);
        reduce(sample.data(), target + i, stride);
      }
    } else {
      for (Index draw = 0; draw < slices.draws; ++draw) {
        VectorSpan(target + draw * stride, slices.width) = values.col(draw);
      }
    }
    heartbeat(1);
  });
}

}  // namespace tvpkit
