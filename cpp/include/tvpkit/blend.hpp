#pragma once

#include <cstdint>

#include "tvpkit/vector_math.hpp"

namespace tvpkit {

// condition ? if_true : if_false, for a condition that is random. Written that way, x = c ? y : x
// is compiled to a store behind a branch, which is then mispredicted.
template <class Value>
EIGEN_ALWAYS_INLINE Value blend(bool condition, Value if_true, Value if_false) {
  const std::uint64_t mask = condition ? ~std::uint64_t{0} : 0;
  return bit_cast<Value>((bit_cast<std::uint64_t>(if_true) & mask) |
                         (bit_cast<std::uint64_t>(if_false) & ~mask));
}

}  // namespace tvpkit
