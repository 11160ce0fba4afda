#include <algorithm>
#include <cmath>
#include <string>

#include "laws.hpp"
#include "linear.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/builtin_models.hpp"

namespace tvpkit::bindings {
namespace {

// A model written in Python. Each call takes the GIL and converts the distribution it returns.
class PythonModel final : public NonlinearModel {
 public:
  PythonModel(py::object model, Index states, Index observations, bool scalar, bool whole)
      : NonlinearModel(states, observations),
        model_(std::move(model)),
        scalar_(scalar),
        whole_(whole) {
    require(states > 0 && observations > 0 && (states == 1 || !scalar),
            "the model's dimensions are wrong");
  }

  void presample(Index count, LawSlot& out) const override {
    const py::gil_scoped_acquire gil;
    out = convert(model_.attr("presample")(), "presample", 0, count, states);
  }
  void transition(Periods t, const Points& previous, LawSlot& out) const override {
    out = ask("transition", t, previous, states);
  }
  void observation(Periods t, const Points& current, LawSlot& out) const override {
    out = ask("observation", t, current, observations);
  }
  void proposal(Index t, const Points& previous, const double* y, LawSlot& out) const override {
    const py::gil_scoped_acquire gil;
    if (!py::hasattr(model_, "proposal")) return NonlinearModel::proposal(t, previous, y, out);
    out = convert(model_.attr("proposal")(t, argument(previous), observed(y)), "proposal", t,
                  previous.rows(), states);
  }
  [[nodiscard]] double observation_bound(Index t, const double* y) const override {
    const py::gil_scoped_acquire gil;
    if (!py::hasattr(model_, "log_supremum")) return kNaN;
    return py::float_(model_.attr("log_supremum")(t, observed(y)));
  }
  [[nodiscard]] Index batch_size() const override { return 8192; }

 private:
  [[nodiscard]] py::object argument(const Points& points) const {
    require(
        !whole_ || std::all_of(points.data(), points.data() + points.size(),
                               [](double x) { return x == std::floor(x); }),
        "a Categorical presample makes the states integers, so the transition must be discrete");
    const py::array array = to_python(points, scalar_);
    return whole_ ? array.attr("astype")("int64") : py::object(array);
  }
  [[nodiscard]] py::object observed(const double* y) const {
    return observations == 1 ? py::object(py::float_(*y)) : to_array(y, {observations});
  }
  LawSlot ask(const char* method, Periods periods, const Points& batch, Index dimension) const {
    const py::gil_scoped_acquire gil;
    return by_period(periods, batch, [&](Index t, const Points& points) {
      return convert(model_.attr(method)(t, argument(points)), method, t, points.rows(), dimension);
    });
  }
  static LawSlot convert(const py::object& distribution, const char* method, Index t, Index count,
                         Index dimension) {
    const auto located = [&](const std::exception& error) {
      return std::string(method) + "()" + in_period(t - 1) + ": " + error.what();
    };
    try {
      return to_law(distribution, count, dimension);
    } catch (const NumericalError& error) {
      throw NumericalError(located(error));
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(located(error));
    }
  }

  py::object model_;
  bool scalar_;  // the state is passed as (N,)
  bool whole_;   // and as integers
};

ModelPointer scalar_model(const std::string& name, double delta, double initial_mean,
                          double initial_sd, double state_sd, double obs_sd, const Input& inputs) {
  const ScalarSettings settings{initial_mean, initial_sd, state_sd, obs_sd,
                                to_vector(inputs, "inputs")};
  if (name == "AR1Noise") return ar1_noise(delta, settings);
  if (name == "StochasticVolatility") return stochastic_volatility(delta, settings);
  if (name == "ARCHNoise") return arch_noise(delta, settings);
  if (name == "Growth") return growth(settings);
  require(name == "PermanentConsumption", "there is no such built-in model");
  return permanent_consumption(settings);
}

}  // namespace

void bind_nonlinear_models(py::module_& module) {
  py::class_<NonlinearModel>(module, "NonlinearModel", py::module_local())
      .def_readonly("states", &NonlinearModel::states)
      .def_readonly("observations", &NonlinearModel::observations)
      .def_property_readonly("calls_python",
                             [](const NonlinearModel& model) {
                               return dynamic_cast<const PythonModel*>(&model) != nullptr;
                             })
      .def_static("from_python",
                  [](const py::object& model, Index states, Index observations, bool scalar,
                     bool whole) -> ModelPointer {
                    return std::make_unique<PythonModel>(model, states, observations, scalar,
                                                         whole);
                  })
      .def_static("scalar", &scalar_model)
      .def_static(
          "linear", [](const OwnedLinearModel& model) { return as_nonlinear(model.view); },
          py::keep_alive<0, 1>());
}

}  // namespace tvpkit::bindings
