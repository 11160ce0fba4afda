#include "tvpkit/nonlinear/builtin_models.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/products.hpp"
#include "tvpkit/random/normal_law.hpp"

namespace tvpkit {
namespace {

// By default, y_t = input_t + a_t + noise.
class ScalarModel : public NonlinearModel {
 public:
  explicit ScalarModel(ScalarSettings settings)
      : NonlinearModel(1, 1), settings_(std::move(settings)) {
    require(settings_.inputs.size() > 0, "a model needs an input");
  }
  void presample(Index count, LawSlot& out) const override {
    normal(out, Vector::Constant(count, settings_.initial_mean), settings_.initial_sd);
  }
  void observation(Periods t, const Points& current, LawSlot& out) const override {
    add_inputs(t, normal(out, current, settings_.obs_sd).means);
  }
  [[nodiscard]] bool has_normal_transitions() const override { return true; }

 protected:
  template <class Means>
  static NormalLaw& normal(LawSlot& out, const Means& means, double sd) {
    auto& law = refill<NormalLaw>(out);
    law.means = means;
    law.set_common_sd(sd);
    return law;
  }
  // The caller sets the scale. A slot that is refilled keeps its zero means.
  static NormalLaw& centred(LawSlot& out, Index count) {
    auto& law = refill<NormalLaw>(out);
    if (law.means.rows() != count) law.means.setZero(count, 1);
    return law;
  }
  [[nodiscard]] double input(Index t) const {
    if (settings_.inputs.size() == 1) return settings_.inputs[0];
    if (t > settings_.inputs.size()) {
      throw std::invalid_argument("the model's exogenous inputs end" +
                                  in_period(settings_.inputs.size() - 1));
    }
    return settings_.inputs[t - 1];
  }
  void add_inputs(Periods t, Points& means) const {
    if (t.step != 0 && settings_.inputs.size() > 1) {
      for (Index i = 0; i < means.rows(); ++i) means(i, 0) += input(t.first + i * t.step);
    } else if (input(t.first) != 0) {
      means.array() += input(t.first);
    }
  }
  ScalarSettings settings_;
};

class Ar1Noise : public ScalarModel {
 public:
  Ar1Noise(double delta, const ScalarSettings& settings) : ScalarModel(settings), delta_(delta) {}
  void transition(Periods /*t*/, const Points& previous, LawSlot& out) const override {
    normal(out, delta_ * previous, settings_.state_sd);
  }

 private:
  double delta_;
};

class StochasticVolatility final : public Ar1Noise {
 public:
  using Ar1Noise::Ar1Noise;
  void observation(Periods t, const Points& current, LawSlot& out) const override {
    NormalLaw& law = centred(out, current.rows());
    law.edit_log_sds(current.rows()) = 0.5 * current.array() + log_obs_sd_;
    if (has_inputs_) add_inputs(t, law.means.setZero());
  }
  // The density of a residual r peaks where the sd is |r|.
  [[nodiscard]] double observation_bound(Index t, const double* y) const override {
    return -std::log(std::abs(*y - input(t))) - 0.5 - kHalfLogTwoPi;
  }

 private:
  bool has_inputs_ = !settings_.inputs.isZero(0);
  double log_obs_sd_ = std::log(settings_.obs_sd);
};

class ArchNoise final : public ScalarModel {
 public:
  ArchNoise(double delta, const ScalarSettings& settings) : ScalarModel(settings), delta_(delta) {}
  void transition(Periods /*t*/, const Points& previous, LawSlot& out) const override {
    centred(out, previous.rows()).edit_sds(previous.rows()) =
        (settings_.state_sd * settings_.state_sd + delta_ * previous.array().square()).sqrt();
  }

 private:
  double delta_;
};

class Growth final : public ScalarModel {
 public:
  using ScalarModel::ScalarModel;
  void transition(Periods t, const Points& previous, LawSlot& out) const override {
    const auto x = previous.array();
    Points& means = normal(out, 0.5 * x + 25 * x / (1 + x.square()), settings_.state_sd).means;
    if (t.step == 0) {
      means.array() += cycle(t.first);
    } else {
      for (Index i = 0; i < means.rows(); ++i) means(i, 0) += cycle(t.first + i * t.step);
    }
  }
  void observation(Periods /*t*/, const Points& current, LawSlot& out) const override {
    normal(out, 0.05 * current.cwiseAbs2(), settings_.obs_sd);
  }

 private:
  static double cosine(Index t) { return 8 * std::cos(1.2 * static_cast<double>(t - 1)); }
  [[nodiscard]] double cycle(Index t) const { return t < cycles_.size() ? cycles_[t] : cosine(t); }
  Array cycles_ = Array::NullaryExpr(
      1024, [](Index t) { return cosine(t); });  // a sampler of paths asks for them every sweep
};

class PermanentConsumption final : public ScalarModel {
 public:
  using ScalarModel::ScalarModel;
  void transition(Periods t, const Points& previous, LawSlot& out) const override {
    add_inputs(t, normal(out, previous, settings_.state_sd).means);
  }
  void observation(Periods /*t*/, const Points& current, LawSlot& out) const override {
    Points& means = normal(out, current, settings_.obs_sd).means;
    for (Index i = 0; i < means.size(); ++i) means(i) = inline_exp(means(i));
  }
};

class Linear final : public NonlinearModel {
 public:
  explicit Linear(const LinearModel& model)
      : NonlinearModel(model.states(), model.observations()), model_(model) {
    require(std::none_of(model.diffuse.begin(), model.diffuse.end(), [](bool is) { return is; }),
            "only method='kalman' and 'information' allow a Diffuse() start");
  }
  void presample(Index count, LawSlot& out) const override {
    out = law(Points::Zero(count, states), Matrix::Zero(states, states));
  }
  void transition(Periods periods, const Points& previous, LawSlot& out) const override {
    out = by_period(periods, previous, [&](Index t, const Points& points) {
      model_.require_periods(t);
      if (t == 1)
        return law(model_.initial_mean.transpose().replicate(points.rows(), 1), model_.initial_cov);
      return law(affine(points, model_.transition, model_.state_intercept, t - 2),
                 sandwich(model_.selection.matrix(t - 2), model_.state_cov.transposed(t - 2)));
    });
  }
  void observation(Periods periods, const Points& current, LawSlot& out) const override {
    out = by_period(periods, current, [&](Index t, const Points& points) {
      model_.require_periods(t);
      return law(affine(points, model_.design, model_.obs_intercept, t - 1),
                 model_.obs_cov.transposed(t - 1));
    });
  }

 private:
  static Points affine(const Points& points, const SystemMatrix& map, const SystemMatrix& intercept,
                       Index t) {
    Points means = product(points, map.transposed(t));
    means.rowwise() += intercept.vector(t).transpose();
    return means;
  }
  static LawSlot law(Points means, const Matrix& cov) {
    if (!cov.isDiagonal(0))
      return std::make_unique<MultivariateNormalLaw>(std::move(means), std::vector{cov});
    auto normal = std::make_unique<NormalLaw>();
    normal->means = std::move(means);
    normal->edit_sds(1) = cov.diagonal().cwiseSqrt().transpose();
    return normal;
  }
  const LinearModel& model_;
};

}  // namespace

ModelPointer ar1_noise(double delta, const ScalarSettings& settings) {
  return std::make_unique<Ar1Noise>(delta, settings);
}
ModelPointer stochastic_volatility(double delta, const ScalarSettings& settings) {
  return std::make_unique<StochasticVolatility>(delta, settings);
}
ModelPointer arch_noise(double delta, const ScalarSettings& settings) {
  return std::make_unique<ArchNoise>(delta, settings);
}
ModelPointer growth(const ScalarSettings& settings) { return std::make_unique<Growth>(settings); }
ModelPointer permanent_consumption(const ScalarSettings& settings) {
  return std::make_unique<PermanentConsumption>(settings);
}
ModelPointer as_nonlinear(const LinearModel& model) { return std::make_unique<Linear>(model); }

}  // namespace tvpkit
