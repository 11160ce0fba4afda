#include <string>

#include "laws.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/sampling/density_samplers.hpp"

namespace tvpkit::bindings {
namespace {

// `log_density` takes (N, d), checks its own result, and must outlive the target.
TargetDensity to_target(const py::object& log_density) {
  return [&log_density](const Points& points) -> Array {
    const py::gil_scoped_acquire gil;
    const Input values = log_density(to_python(points, false));
    check_shape(values, {points.rows()}, "log_density");
    return to_vector(values, "log_density");
  };
}

// Room for "draws" as (draw, d, chain), for chains that start from the rows of `start`.
MatrixSpan add_chain_draws(py::dict& result, const Points& start, Index draws) {
  require(start.size() > 0 && draws > 0, "there is nothing to draw");
  return {add_array(result, "draws", {draws, start.cols(), start.rows()}), start.size(), draws};
}

py::tuple run_importance(const py::object& log_density, const py::object& proposal, Index size,
                         Index dimension, const SeedWords& seed) {
  require(size > 0 && dimension > 0, "there is nothing to draw");
  Generator rng(Seed{seed});
  Points points;
  const Array logs =
      importance_sample(rng, to_target(log_density), *to_law(proposal, size, dimension), points);
  return py::make_tuple(to_python(points, false), to_array(logs.data(), {size}));
}

py::dict run_rejection(const py::object& log_density, const py::object& proposal, Index size,
                       Index dimension, double log_bound, Index most_tries, const SeedWords& seed) {
  require(size > 0 && dimension > 0, "there is nothing to draw");
  constexpr Index kBatch = 1024;
  const LawSlot law = to_law(proposal, kBatch, dimension);
  Generator rng(Seed{seed});
  py::dict result;
  const MatrixSpan out(add_array(result, "draws", {size, dimension}), dimension, size);
  RejectionCounts counts;
  run_released([&] {
    counts = rejection_sample(rng, to_target(log_density), *law, log_bound, most_tries, out);
  });
  result["accepted"] = counts.accepted;
  result["tried"] = counts.tried;
  result["exceeded"] = counts.exceeded;
  result["largest_log_ratio"] = counts.largest_log_ratio;
  return result;
}

py::dict run_metropolis(const py::object& log_density, const py::object& proposal, bool random_walk,
                        const Input& start, Index draws, Index burn, const SeedWords& seed,
                        const py::object& progress) {
  const Points first = to_columns(start, "start").transpose();
  py::dict result;
  const MatrixSpan out = add_chain_draws(result, first, draws);
  const LawSlot law = to_law(proposal, first.rows(), first.cols());
  Generator rng(Seed{seed});
  double share = 0;
  run_released(
      [&] {
        share = metropolis_chains(rng, to_target(log_density), *law, random_walk, first, burn, out);
      },
      progress);
  result["acceptance"] = share;
  return result;
}

// `ends` holds the column after each block's last, and `names` their labels for the errors.
py::dict run_gibbs(const py::object& conditional, const std::vector<Index>& ends,
                   const py::list& names, const Input& start, Index draws, Index burn,
                   const SeedWords& seed, const py::object& progress) {
  const Points first = to_columns(start, "start").transpose();
  require(!ends.empty() && ends.back() == first.cols(), "the blocks must cover start");
  const BlockConditional law = [&](Index block, const Points& current) {
    const py::gil_scoped_acquire gil;
    const Index width = ends[block] - (block > 0 ? ends[block - 1] : 0);
    require(width > 0, "a block is empty");
    const py::object distribution = conditional(block, to_python(current, false));
    const auto named = [&](const char* fault) {
      return "the conditional of " + std::string(py::repr(names[block])) + ": " + fault;
    };
    try {
      return to_law(distribution, current.rows(), width);
    } catch (const NumericalError& error) {
      throw NumericalError(named(error.what()));
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(named(error.what()));
    }
  };
  py::dict result;
  const MatrixSpan out = add_chain_draws(result, first, draws);
  Generator rng(Seed{seed});
  run_released([&] { gibbs_chains(rng, law, static_cast<Index>(ends.size()), first, burn, out); },
               progress);
  return result;
}

}  // namespace

void bind_samplers(py::module_& module) {
  module.def("importance_sample", &run_importance);
  module.def("rejection_sample", &run_rejection);
  module.def("metropolis_chains", &run_metropolis);
  module.def("gibbs_chains", &run_gibbs);
}

}  // namespace tvpkit::bindings
