#include "convert.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/markov_switching.hpp"

namespace tvpkit::bindings {

void bind_markov(py::module_& module) {
  module.def("markov_switching", [](const Input& transition, const Input& initial,
                                    const Input& means, const Input& sds, const Input& inputs) {
    const Index count = means.size();
    require(count > 0 && inputs.size() > 0, "a model needs a regime and an input");
    check_shape(transition, {count, count}, "transition");
    check_shape(initial, {count}, "initial");
    check_shape(sds, {count}, "sds");
    return markov_switching({to_columns(transition, "transition"), to_vector(initial, "initial"),
                             to_vector(means, "means"), to_vector(sds, "sds"),
                             to_vector(inputs, "inputs")});
  });
  module.def("regime_probabilities",
             [](const NonlinearModel& model, const Input& y, Index regimes, Index steps_ahead) {
               check_shape(y, {kAny, model.observations}, "y");
               require(model.states == 1 && regimes > 0, "the state must be one regime");
               const MatrixView data(y.data(), y.shape(1), y.shape(0));
               py::dict result;
               const MatrixSpan out(add_array(result, "probabilities", {data.cols(), regimes}),
                                    regimes, data.cols());
               double loglike = 0;
               run_released([&] { loglike = regime_probabilities(model, data, steps_ahead, out); });
               result["loglike"] = loglike;
               return result;
             });
}

}  // namespace tvpkit::bindings
