#include "tvpkit/sampling/chains.hpp"

#include <algorithm>

#include "convert.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/tvp/shrinkage.hpp"
#include "tvpkit/volatility/log_variance.hpp"

namespace tvpkit::bindings {
namespace {

// `record` has the arrays of a ChainRecord as attributes, each with a leading axis of chains.
void run(Sampler& sampler, const SeedWords& seed, Index first, Index last, Index burn,
         const std::vector<Index>& kept, const py::object& record, Index threads,
         const py::object& progress) {
  const Index size = sampler.state_size();
  const Index traced = sampler.traced_size();
  const auto keep = static_cast<Index>(kept.size());
  const std::vector<Block> blocks = sampler.blocks();
  // Held here, so that the memory outlives the run whatever becomes of `record`.
  const py::array state = record.attr("state");
  const py::array mean = record.attr("mean");
  const py::array squared_deviation = record.attr("squared_deviation");
  const py::array trace = record.attr("trace");
  const py::tuple stored(record.attr("kept"));
  check_shape(trace, {kAny, kAny, traced}, "trace");
  const Index chains = trace.shape(0);
  const Index draws = trace.shape(1);
  require(first >= 0 && burn >= 0 && last >= 0 && last - burn <= draws &&
              stored.size() == blocks.size() && std::is_sorted(kept.begin(), kept.end()),
          "the schedule does not fit the record");

  std::vector<ChainRecord> records;
  for (Index c = 0; c < chains; ++c) {
    ChainRecord chain{writable(state, {chains, size}, "state") + c * size,
                      writable(mean, {chains, size}, "mean") + c * size,
                      writable(squared_deviation, {chains, size}, "squared_deviation") + c * size,
                      writable(trace, {chains, draws, traced}, "trace") + c * draws * traced,
                      {}};
    for (std::size_t b = 0; b < blocks.size(); ++b) {
      chain.kept.push_back(writable(stored[b], {chains, keep, blocks[b].size}, "kept") +
                           c * keep * blocks[b].size);
    }
    records.push_back(chain);
  }
  const Execution execution = watched(threads, progress);
  const py::gil_scoped_release release;
  run_chains(sampler, Seed{seed}, {first, last, burn, kept}, records, execution);
}

// One sweep from a given state, for joint-distribution tests.
Output sweep_from(const Sampler& prototype, const Input& state, Generator& rng) {
  const std::unique_ptr<Sampler> sampler = prototype.clone();
  check_shape(state, {sampler->state_size()}, "state");
  sampler->write_state(state.data());
  sampler->sweep(rng);
  Output next(state.size());
  sampler->read_state(next.mutable_data());
  return next;
}

DriftPrior initial_prior(const Input& mean, const Input& cov) {
  DriftPrior prior;
  prior.initial_mean = to_vector(mean, "initial_mean");
  prior.initial_cov = to_columns(cov, "initial_cov");
  return prior;
}

// Draws of a coefficient path at a given drift covariance, for tests against a dense formula.
Output draw_paths(const Input& y, const Input& x, const Input& noise_factor, const Input& mean,
                  const Input& cov, const Input& drift, Index count, Generator& rng) {
  const Matrix responses = to_columns(y, "y");
  const Matrix regressors = to_columns(x, "x");
  const Matrix factors = to_columns(noise_factor, "noise_factor");
  const Index k = responses.rows();
  const Index n = k * regressors.rows();
  const Index periods = responses.cols();
  require(n > 0 && periods > 0 && regressors.cols() == periods, "y and x do not match");
  check_shape(noise_factor, {periods, k * k}, "noise_factor");
  check_shape(mean, {n}, "mean");
  check_shape(cov, {n, n}, "cov");
  check_shape(drift, {n, n}, "drift");
  StateLaw law;
  law.initial_mean = to_vector(mean, "mean");
  law.initial.set(to_columns(cov, "cov"), "cov");
  law.drift.set(to_columns(drift, "drift"), "drift");
  Output out({count, periods, n});
  SimulationSmoother smoother;
  Matrix path;
  for (Index i = 0; i < count; ++i) {
    smoother.draw(rng, {responses, regressors, factors}, law, path);
    std::copy_n(path.data(), path.size(), out.mutable_data(i));
  }
  return out;
}

}  // namespace

void bind_chains(py::module_& module) {
  py::class_<Sampler>(module, "Sampler", py::module_local())
      .def("layout",
           [](Sampler& sampler) {
             py::list layout;
             for (const Block& block : sampler.blocks()) {
               layout.append(py::make_tuple(block.name, block.size, block.traced));
             }
             return layout;
           })
      .def("run", &run, "seed"_a, "first"_a, "last"_a, "burn"_a, "kept"_a, "record"_a, "threads"_a,
           "progress"_a)
      .def("sweep_from", &sweep_from);

  py::class_<InverseGamma>(module, "InverseGamma", py::module_local())
      .def(py::init<double, double, double>(), "shape"_a, "rate"_a, "upper"_a = kInfinity);
  py::class_<RandomWalkVolatilityPrior>(module, "RandomWalkVolatilityPrior", py::module_local())
      .def(py::init<double, double, InverseGamma>(), "initial_mean"_a, "initial_variance"_a,
           "drift"_a);
  py::class_<DriftPrior>(module, "DriftPrior", py::module_local())
      .def_static("diagonal",
                  [](const Input& mean, const Input& cov, const std::vector<InverseGamma>& laws) {
                    DriftPrior prior = initial_prior(mean, cov);
                    prior.variances = laws;
                    return prior;
                  })
      .def_static("constant",
                  [](const Input& mean, const Input& cov) {
                    DriftPrior prior = initial_prior(mean, cov);
                    prior.fixed = prior.size();
                    return prior;
                  })
      .def_static("full",
                  [](const Input& mean, const Input& cov, double degrees, const Input& scale) {
                    DriftPrior prior = initial_prior(mean, cov);
                    prior.degrees = degrees;
                    prior.scale = to_columns(scale, "scale");
                    return prior;
                  });
  py::class_<ShrinkagePrior>(module, "ShrinkagePrior", py::module_local())
      .def(py::init<>())
      .def(py::init([](const Input& variances, const std::vector<Index>& value_groups,
                       const Input& median_scales, const std::vector<InverseGamma>& drifts,
                       const std::vector<Index>& drift_groups) {
        return ShrinkagePrior{to_vector(variances, "variances"), value_groups,
                              to_vector(median_scales, "median_scales"), drifts, drift_groups};
      }));
  module.def("draw_paths", &draw_paths);
}

}  // namespace tvpkit::bindings
