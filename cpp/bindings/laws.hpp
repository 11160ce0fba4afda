#pragma once

#include "convert.hpp"
#include "tvpkit/random/law.hpp"

namespace tvpkit::bindings {

// The law of a tvpkit.dists object, for a batch of `count` points of this dimension. Needs the GIL;
// the result does not. A wrong shape is a std::invalid_argument, and a bad value a NumericalError.
LawSlot to_law(const py::handle& distribution, Index count, Index dimension);

// A new array of shape (N,) where `scalar`, and otherwise (N, d).
py::array to_python(const Points& points, bool scalar);
// From () or (N,) in one dimension, and from (), (d,), (N, 1) or (N, d) in more. It has one row
// where the value is common to the batch. `name` is for the errors.
Matrix to_batch(const py::handle& value, Index count, Index dimension, const std::string& name);

}  // namespace tvpkit::bindings
