#include "tvpkit/random/families.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/random/distributions.hpp"

namespace tvpkit {
namespace {

using Parameters = std::array<double, 3>;
using Pair = std::pair<double, double>;

// Remembers its last value, as a batch mostly asks for the same one.
class LogGamma {
 public:
  double operator()(double x) const {
    if (x != argument_) value_ = std::lgamma(argument_ = x);
    return value_;
  }

 private:
  mutable double argument_ = 1;
  mutable double value_ = 0;
};

bool is_count(double x) { return x >= 0 && x == std::floor(x); }
double times_log(double count, double log_value) { return count == 0 ? 0 : count * log_value; }

// As far as `reach` normal sds, for tails that fall off as exp(-x / unit).
Pair skewed_range(Pair moments, double reach, double unit) {
  const double half_width = reach * std::sqrt(moments.second);
  return {std::max(0.0, moments.first - half_width),
          moments.first + half_width + 0.5 * reach * reach * unit};
}

struct StudentT {
  static constexpr bool kDiscrete = false;
  static constexpr const char* kNeeds = "StudentT needs a positive df and scale";
  std::array<LogGamma, 2> log_gamma;
  static bool valid(const Parameters& p) { return p[0] > 0 && p[2] > 0; }
  static double draw(Generator& rng, const Parameters& p) {
    const double precision = draw_gamma(rng, p[0] / 2) / (p[0] / 2);
    return p[1] + p[2] * rng.normal() / std::sqrt(precision);
  }
  double log_density(const Parameters& p, double x) const {
    const double width = p[2] * std::sqrt(p[0]);
    const double z = std::abs(x - p[1]) / width;
    return log_gamma[0]((p[0] + 1) / 2) - log_gamma[1](p[0] / 2) -
           std::log(1.7724538509055160 * width) -
           (p[0] + 1) * (z < 1e100 ? 0.5 * std::log1p(z * z) : std::log(z));
  }
  static Pair moments(const Parameters& p) {
    if (p[0] <= 2) throw NumericalError("a StudentT with df of 2 or less has no variance");
    return {p[1], p[2] * p[2] * p[0] / (p[0] - 2)};
  }
  static Pair range(const Parameters& p, double reach) {
    const double half_width = p[2] * reach * (1 + reach / p[0]);
    return {p[1] - half_width, p[1] + half_width};
  }
};

struct Poisson {
  static constexpr bool kDiscrete = true;
  static constexpr const char* kNeeds = "Poisson needs a rate of at least 0";
  LogGamma log_gamma;
  static bool valid(const Parameters& p) { return p[0] >= 0; }
  static double draw(Generator& rng, const Parameters& p) { return draw_poisson(rng, p[0]); }
  double log_density(const Parameters& p, double x) const {
    return is_count(x) ? times_log(x, std::log(p[0])) - p[0] - log_gamma(x + 1) : -kInfinity;
  }
  static Pair moments(const Parameters& p) { return {p[0], p[0]}; }
  static Pair range(const Parameters& p, double reach) {
    return skewed_range(moments(p), reach, 1);
  }
};

struct Binomial {
  static constexpr bool kDiscrete = true;
  static constexpr const char* kNeeds =
      "Binomial needs a whole number of trials and a probability from 0 to 1";
  std::array<LogGamma, 3> log_gamma;
  static bool valid(const Parameters& p) { return is_count(p[0]) && p[1] >= 0 && p[1] <= 1; }
  static double draw(Generator& rng, const Parameters& p) { return draw_binomial(rng, p[0], p[1]); }
  double log_density(const Parameters& p, double x) const {
    if (!is_count(x) || x > p[0]) return -kInfinity;
    return log_gamma[0](p[0] + 1) - log_gamma[1](x + 1) - log_gamma[2](p[0] - x + 1) +
           times_log(x, std::log(p[1])) + times_log(p[0] - x, std::log1p(-p[1]));
  }
  static Pair moments(const Parameters& p) { return {p[0] * p[1], p[0] * p[1] * (1 - p[1])}; }
  static Pair range(const Parameters& p, double reach) {
    return {0, std::min(p[0], skewed_range(moments(p), reach, 1).second)};
  }
};

struct Gamma {
  static constexpr bool kDiscrete = false;
  static constexpr const char* kNeeds = "Gamma needs a positive shape and rate";
  LogGamma log_gamma;
  static bool valid(const Parameters& p) { return p[0] > 0 && p[1] > 0; }
  static double draw(Generator& rng, const Parameters& p) { return draw_gamma(rng, p[0]) / p[1]; }
  double log_density(const Parameters& p, double x) const {
    if (x <= 0) return x == 0 && p[0] == 1 ? std::log(p[1]) : -kInfinity;
    return p[0] * std::log(p[1]) + (p[0] - 1) * std::log(x) - p[1] * x - log_gamma(p[0]);
  }
  static Pair moments(const Parameters& p) { return {p[0] / p[1], p[0] / (p[1] * p[1])}; }
  static Pair range(const Parameters& p, double reach) {
    return skewed_range(moments(p), reach, 1 / p[1]);
  }
};

struct Uniform {
  static constexpr bool kDiscrete = false;
  static constexpr const char* kNeeds = "Uniform needs low < high";
  static bool valid(const Parameters& p) { return p[0] < p[1]; }
  static double draw(Generator& rng, const Parameters& p) {
    return p[0] + (p[1] - p[0]) * rng.uniform();
  }
  static double log_density(const Parameters& p, double x) {
    return x >= p[0] && x <= p[1] ? -std::log(p[1] - p[0]) : -kInfinity;
  }
  static Pair moments(const Parameters& p) {
    return {(p[0] + p[1]) / 2, (p[1] - p[0]) * (p[1] - p[0]) / 12};
  }
  static Pair range(const Parameters& p, double /*reach*/) { return {p[0], p[1]}; }
};

template <class Family>
class IndependentLaw final : public Law {
 public:
  explicit IndependentLaw(std::vector<Matrix> parameters) : parameters_(std::move(parameters)) {
    for (Index j = 0; j < dimension(); ++j) {
      for (Index i = 0; i < size(); ++i) {
        if (!Family::valid(at(i, j))) throw NumericalError(Family::kNeeds);
      }
    }
  }
  [[nodiscard]] Index size() const override { return parameters_[0].rows(); }
  [[nodiscard]] Index dimension() const override { return parameters_[0].cols(); }
  [[nodiscard]] bool is_discrete() const override { return Family::kDiscrete; }

  void sample(Generator& rng, Points& out) const override {
    out.resize(size(), dimension());
    for (Index j = 0; j < dimension(); ++j) {
      for (Index i = 0; i < size(); ++i) out(i, j) = Family::draw(rng, at(i, j));
    }
  }
  [[nodiscard]] double log_density(Index i, const double* point) const override {
    double sum = 0;
    for (Index j = 0; j < dimension(); ++j) {
      if (!std::isnan(point[j])) sum += family_.log_density(at(i, j), point[j]);
    }
    return sum;
  }
  void moments(Index i, Vector& mean, Matrix& cov) const override {
    mean.resize(dimension());
    cov.setZero(dimension(), dimension());
    for (Index j = 0; j < dimension(); ++j)
      std::tie(mean[j], cov(j, j)) = Family::moments(at(i, j));
  }
  void widen(Index i, double reach, Vector& lower, Vector& upper) const override {
    for (Index j = 0; j < dimension(); ++j) {
      const auto [low, high] = Family::range(at(i, j), reach);
      lower[j] = std::min(lower[j], low);
      upper[j] = std::max(upper[j], high);
    }
  }

 private:
  [[nodiscard]] Parameters at(Index i, Index j) const {
    Parameters p{};
    for (std::size_t l = 0; l < parameters_.size(); ++l) p[l] = parameters_[l](i, j);
    return p;
  }
  std::vector<Matrix> parameters_;
  Family family_;
};

class CategoricalLaw final : public Law {
 public:
  CategoricalLaw(Index size, Matrix probabilities)
      : size_(size), probabilities_(std::move(probabilities)) {
    for (Index i = 0; i < probabilities_.cols(); ++i) {
      if (probabilities_.col(i).minCoeff() < 0 ||
          std::abs(probabilities_.col(i).sum() - 1) > 1e-8) {
        throw NumericalError("Categorical needs probabilities of at least 0 that sum to 1");
      }
    }
  }
  [[nodiscard]] Index size() const override { return size_; }
  [[nodiscard]] Index dimension() const override { return 1; }
  [[nodiscard]] bool is_discrete() const override { return true; }

  void sample(Generator& rng, Points& out) const override {
    out.resize(size_, 1);
    for (Index i = 0; i < size_; ++i)
      out(i, 0) = static_cast<double>(draw_index(rng, of(i), count(), 1));
  }
  [[nodiscard]] double log_density(Index i, const double* point) const override {
    if (std::isnan(*point)) return 0;
    if (!is_count(*point) || *point >= static_cast<double>(count())) return -kInfinity;
    return std::log(of(i)[static_cast<Index>(*point)]);
  }
  void moments(Index i, Vector& mean, Matrix& cov) const override {
    const Array values = Array::LinSpaced(count(), 0, static_cast<double>(count() - 1));
    mean.setConstant(1, dot(of(i), values.data(), count()));
    const Array squares = (values - mean[0]).square();
    cov.setConstant(1, 1, dot(of(i), squares.data(), count()));
  }
  void widen(Index /*i*/, double /*reach*/, Vector& lower, Vector& upper) const override {
    lower[0] = 0;
    upper[0] = static_cast<double>(count() - 1);
  }

 private:
  [[nodiscard]] Index count() const { return probabilities_.rows(); }
  [[nodiscard]] const double* of(Index i) const {
    return &probabilities_(0, probabilities_.cols() == 1 ? 0 : i);
  }
  Index size_;
  Matrix probabilities_;
};

class StackedLaws final : public Law {
 public:
  explicit StackedLaws(std::vector<LawSlot> laws) : laws_(std::move(laws)) {}
  [[nodiscard]] Index size() const override { return static_cast<Index>(laws_.size()); }
  [[nodiscard]] Index dimension() const override { return laws_[0]->dimension(); }
  [[nodiscard]] bool is_discrete() const override { return laws_[0]->is_discrete(); }
  [[nodiscard]] bool has_density() const override {
    return std::all_of(laws_.begin(), laws_.end(),
                       [](const LawSlot& law) { return law->has_density(); });
  }
  void sample(Generator& rng, Points& out) const override {
    out.resize(size(), dimension());
    Points one;
    for (Index i = 0; i < size(); ++i) {
      laws_[i]->sample(rng, one);
      out.row(i) = one;
    }
  }
  [[nodiscard]] double log_density(Index i, const double* point) const override {
    return laws_[i]->log_density(0, point);
  }
  void moments(Index i, Vector& mean, Matrix& cov) const override {
    laws_[i]->moments(0, mean, cov);
  }

 private:
  std::vector<LawSlot> laws_;
};

}  // namespace

LawSlot independent_law(const std::string& family, std::vector<Matrix> parameters) {
  const auto is = [&](const char* name, std::size_t count) {
    return family == name && parameters.size() == count;
  };
  if (is("StudentT", 3)) return std::make_unique<IndependentLaw<StudentT>>(std::move(parameters));
  if (is("Poisson", 1)) return std::make_unique<IndependentLaw<Poisson>>(std::move(parameters));
  if (is("Binomial", 2)) return std::make_unique<IndependentLaw<Binomial>>(std::move(parameters));
  if (is("Gamma", 2)) return std::make_unique<IndependentLaw<Gamma>>(std::move(parameters));
  require(is("Uniform", 2), "there is no such distribution");
  return std::make_unique<IndependentLaw<Uniform>>(std::move(parameters));
}

LawSlot categorical_law(Index size, Matrix probabilities) {
  return std::make_unique<CategoricalLaw>(size, std::move(probabilities));
}

LawSlot stacked_laws(std::vector<LawSlot> laws_of_size_one) {
  return std::make_unique<StackedLaws>(std::move(laws_of_size_one));
}

}  // namespace tvpkit
