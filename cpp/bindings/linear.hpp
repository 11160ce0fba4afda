#pragma once

#include "convert.hpp"
#include "tvpkit/linear/model.hpp"

namespace tvpkit::bindings {

// Keeps alive the arrays that the view points into.
struct OwnedLinearModel {
  std::vector<Input> arrays;
  LinearModel view;
};

}  // namespace tvpkit::bindings
