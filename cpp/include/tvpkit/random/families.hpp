// The laws other than the normal ones.
#pragma once

#include <string>
#include <vector>

#include "tvpkit/random/law.hpp"

namespace tvpkit {

// Independent components from the family of that name, given each parameter as N x d:
//
//   StudentT (df, loc, scale)   Poisson (rate)   Binomial (trials, probability)
//   Gamma (shape, rate)         Uniform (low, high)
//
// A parameter outside its range gives a NumericalError that says what it must be.
LawSlot independent_law(const std::string& family, std::vector<Matrix> parameters);

// The values 0, ..., K - 1, with probabilities K x N, or K x 1 for the whole batch.
LawSlot categorical_law(Index size, Matrix probabilities);

// The laws, one after another, as one batch.
LawSlot stacked_laws(std::vector<LawSlot> laws_of_size_one);

}  // namespace tvpkit
