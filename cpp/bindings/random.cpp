// The generators and the vectorised arithmetic, bound so that tests can check them one by one.
#include "convert.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/random/distributions.hpp"

namespace tvpkit::bindings {
namespace {

template <class Draw>
Output repeat(Index count, const Draw& draw) {
  Output out(count);
  std::generate_n(out.mutable_data(), count, draw);
  return out;
}

Output filled(Generator& rng, Index count, void (Generator::*fill)(double*, Index)) {
  Output out(count);
  (rng.*fill)(out.mutable_data(), count);
  return out;
}

}  // namespace

void bind_random(py::module_& module) {
  py::class_<Generator>(module, "Generator", py::module_local())
      .def(py::init(
          [](const SeedWords& seed, Index stream) { return Generator(Seed{seed}.child(stream)); }))
      .def("uniform",
           [](Generator& rng, Index count) { return filled(rng, count, &Generator::fill_uniform); })
      .def("normal",
           [](Generator& rng, Index count) { return filled(rng, count, &Generator::fill_normal); })
      .def("exponential",
           [](Generator& rng, Index count) {
             return filled(rng, count, &Generator::fill_exponential);
           })
      .def("gamma",
           [](Generator& rng, Index count, double shape) {
             return repeat(count, [&] { return draw_gamma(rng, shape); });
           })
      .def("inverse_wishart", [](Generator& rng, double degrees, const Input& scale) {
        const Matrix matrix = to_columns(scale, "scale");
        require(matrix.rows() == matrix.cols(), "scale must be square");
        return from_columns(draw_inverse_wishart(rng, degrees, matrix));
      });
  module.def("log", [](const Input& x) {
    const double* next = x.data();
    return repeat(x.size(), [&] { return inline_log(*next++); });
  });
  module.def("exp", [](const Input& x) {
    const double* next = x.data();
    return repeat(x.size(), [&] { return inline_exp(*next++); });
  });
}

}  // namespace tvpkit::bindings
