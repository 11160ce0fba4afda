#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace tvpkit {

// A computation that cannot go on. The message says what failed and where.
class NumericalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Messages count periods from 1.
inline std::string in_period(std::ptrdiff_t t) { return " in period " + std::to_string(t + 1); }

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace tvpkit
