#include "tvpkit/nonlinear/builtin_models.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/scalar_equations.hpp"
#include "tvpkit/products.hpp"
#include "tvpkit/random/normal_law.hpp"

namespace tvpkit {
namespace {

// Sets `law` to law_at(point) for each point, moved by `shift`.
template <class LawAt>
void fill_normals(const LawAt& law_at, double shift, const Points& points, NormalLaw& law) {
  using Form = decltype(law_at(0.0));
  const Index count = points.rows();
  const auto write = [count, x = points.data()](Matrix& column, const auto value_at) {
    double* values = column.data();
#pragma omp simd
    for (Index i = 0; i < count; ++i) values[i] = value_at(x[i]);
  };
  reshape(law.means, count, 1);
  if constexpr (std::is_same_v<Form, MovingMean>) {
    write(law.means, [=](double x) { return law_at(x).mean + shift; });
    law.set_common_sd(law_at(0.0).sd);
  } else if constexpr (std::is_same_v<Form, MovingVariance>) {
    law.means.setConstant(shift);
    write(law.edit_sds(count), [=](double x) { return std::sqrt(law_at(x).variance); });
  } else {
    law.means.setConstant(shift);
    write(law.edit_log_sds(count), [=](double x) { return law_at(x).log_sd; });
  }
}

template <class LawAt>
void fill_batch(const LawAt& law_at, const ScalarSystem::Shift& shift, Periods t,
                const Points& points, LawSlot& out) {
  auto& law = refill<NormalLaw>(out);
  fill_normals(law_at, t.step == 0 ? shift(t.first) : 0, points, law);
  if (t.step == 0) return;
  for (Index i = 0; i < points.rows(); ++i) law.means(i, 0) += shift(t.first + i * t.step);
}

class ScalarModel final : public NonlinearModel {
 public:
  ScalarModel(ScalarSystem system, const ScalarSettings& settings)
      : NonlinearModel(1, 1),
        system_(std::move(system)),
        initial_mean_(settings.initial_mean),
        initial_sd_(settings.initial_sd) {}

  void presample(Index count, LawSlot& out) const override {
    auto& law = refill<NormalLaw>(out);
    law.means.setConstant(count, 1, initial_mean_);
    law.set_common_sd(initial_sd_);
  }
  void transition(Periods t, const Points& previous, LawSlot& out) const override {
    std::visit(
        [&](const auto& equations) {
          fill_batch([=](double x) { return equations.transition(x); }, system_.state_shift, t,
                     previous, out);
        },
        system_.equations);
  }
  void observation(Periods t, const Points& current, LawSlot& out) const override {
    std::visit(
        [&](const auto& equations) {
          fill_batch([=](double x) { return equations.observation(x); }, system_.observation_shift,
                     t, current, out);
        },
        system_.equations);
  }
  // Under stochastic volatility, the density of a residual r peaks where the sd is |r|.
  [[nodiscard]] double observation_bound(Index t, const double* y) const override {
    if (!std::holds_alternative<VolatilityEquations>(system_.equations)) return kNaN;
    return -std::log(std::abs(*y - system_.observation_shift(t))) - 0.5 - kHalfLogTwoPi;
  }
  [[nodiscard]] const ScalarSystem* scalar_system() const override { return &system_; }

 private:
  ScalarSystem system_;
  double initial_mean_;
  double initial_sd_;
};

double no_shift(Index /*t*/) { return 0; }

ScalarSystem::Shift input_shift(const ScalarSettings& settings) {
  require(settings.inputs.size() > 0, "a model needs an input");
  return [inputs = settings.inputs](Index t) {
    if (inputs.size() == 1) return inputs[0];
    if (t > inputs.size())
      throw std::invalid_argument("the model's exogenous inputs end" +
                                  in_period(inputs.size() - 1));
    return inputs[t - 1];
  };
}

ModelPointer scalar_model(ScalarSystem system, const ScalarSettings& settings) {
  return std::make_unique<ScalarModel>(std::move(system), settings);
}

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
  const Ar1Equations equations{delta, FixedNoise(settings.state_sd), FixedNoise(settings.obs_sd)};
  return scalar_model({equations, no_shift, input_shift(settings)}, settings);
}

ModelPointer stochastic_volatility(double delta, const ScalarSettings& settings) {
  const VolatilityEquations equations{delta, FixedNoise(settings.state_sd),
                                      std::log(settings.obs_sd)};
  return scalar_model({equations, no_shift, input_shift(settings)}, settings);
}

ModelPointer arch_noise(double delta, const ScalarSettings& settings) {
  const ArchEquations equations{delta, settings.state_sd * settings.state_sd,
                                FixedNoise(settings.obs_sd)};
  return scalar_model({equations, no_shift, input_shift(settings)}, settings);
}

ModelPointer growth(const ScalarSettings& settings) {
  const GrowthEquations equations{FixedNoise(settings.state_sd), FixedNoise(settings.obs_sd)};
  const auto cycle = [](Index t) { return 8 * std::cos(1.2 * static_cast<double>(t - 1)); };
  return scalar_model({equations, cycle, no_shift}, settings);
}

ModelPointer permanent_consumption(const ScalarSettings& settings) {
  const ConsumptionEquations equations{FixedNoise(settings.state_sd), FixedNoise(settings.obs_sd)};
  return scalar_model({equations, input_shift(settings), no_shift}, settings);
}

ModelPointer as_nonlinear(const LinearModel& model) { return std::make_unique<Linear>(model); }

}  // namespace tvpkit
