#include "tvpkit/volatility/collapsed_move.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "tvpkit/volatility/student_shocks.hpp"

namespace tvpkit {
namespace {

// None of these affects the target distribution, only how often a proposal is accepted.
constexpr int kMostModeSteps = 8;
constexpr double kModeTolerance = 1.5;
constexpr double kLongestModeStep = 3;
constexpr double kMeanLogSquare = -1.27;       // of a standard normal
constexpr double kLogSquareInformation = 0.2;  // one over its variance

struct Parameters {
  double variance;
  double degrees;
};

// A step of about two sds either way: short steps are wasted (Yang and Rodriguez 2013).
double two_humped(Generator& rng) { return (rng.uniform() < 0.5 ? -2 : 2) + 0.6 * rng.normal(); }
double log_two_humped(double z) {
  const double size = std::abs(z);
  return -(size - 2) * (size - 2) / 0.72 + std::log1p(std::exp(-8 * size / 0.72));
}

// Each returns the log of the ratio of the priors, over that of the proposals.

double step_nearby(Generator& rng, const InverseGamma& law, double periods, Parameters& point) {
  if (point.variance == 0) return 0;
  // Roughly the posterior sd of the log variance.
  const auto sd = [&](double v) {
    return 1 / std::sqrt(law.shape / 2 + periods * std::sqrt(v) / 16);
  };
  const double before = point.variance;
  const double z = two_humped(rng);
  const double step = z * sd(before);
  const double after = point.variance = before * std::exp(step);
  return -law.shape * step - law.rate * (1 / after - 1 / before) +
         log_two_humped(step / sd(after)) - log_two_humped(z) + std::log(sd(before) / sd(after));
}

double step_anywhere(Generator& rng, const WalkPrior& prior, Parameters& point) {
  const bool may_be_zero = prior.chance < 1;
  const auto log_weight = [&](double v) {
    return v > 0 ? std::log(prior.chance) + log_candidate_weight(prior.drift, v)
                 : std::log1p(-prior.chance);
  };
  const double before = log_weight(point.variance);
  point.variance = may_be_zero && rng.uniform() < 0.5 ? 0 : draw_candidate(rng, prior.drift);
  return log_weight(point.variance) - before;
}

double step_degrees(Generator& rng, double sd, Parameters& point) {
  const double before = point.degrees;
  point.degrees = kFewestDegrees + (before - kFewestDegrees) * std::exp(sd * rng.normal());
  return log_prior_of_degrees(point.degrees) - log_prior_of_degrees(before);
}

class CollapsedMove {
 public:
  void update(Generator& rng, const std::vector<WalkPrior>& priors, const Matrix& shocks, Matrix& h,
              Vector& variances, Vector& degrees);

 private:
  using Series = Eigen::Array<double, 4, Eigen::Dynamic>;  // a column a period
  struct Point {
    Lanes variances;
    Lanes degrees;
  };

  void move_lanes(Generator& rng, const std::array<WalkPrior, 4>& priors, Point& point);
  void approximate(const Point& point);
  void expand(const Point& point);
  void filter(const Lanes& variances);
  void whiten(Generator& rng, const Lanes& variances);
  // Writes the path of the white numbers, and returns their log density but for the priors of
  // the parameters.
  Lanes colour(const Point& point, Series& path);

  bool student_ = false;
  Lanes initial_means_;
  Lanes initial_precisions_;
  Series squares_;
  Series rough_;  // log squares, less their bias
  Series path_;
  Series proposal_;
  Series white_;
  // The approximation. Period t adds pull h_t - information h_t^2 / 2 to the log likelihood, and
  // the filter replaces both by their sums so far.
  Series expansion_;
  Series information_;
  Series pull_;
  Series retained_;  // the share of those sums that reaches the next period
  Series terms_;
};

void CollapsedMove::update(Generator& rng, const std::vector<WalkPrior>& priors,
                           const Matrix& shocks, Matrix& h, Vector& variances, Vector& degrees) {
  const Index k = h.rows();
  const Index periods = h.cols();
  student_ = degrees.size() > 0;
  for (Series* series : {&squares_, &rough_, &path_, &proposal_, &white_, &expansion_,
                         &information_, &pull_, &retained_, &terms_}) {
    series->resize(4, periods);
  }
  for (Index first = 0; first < k; first += 4) {
    std::array<WalkPrior, 4> own{};
    Point point{Lanes::Zero(), Lanes::Zero()};
    for (Index lane = 0; lane < 4; ++lane) {
      const Index i = std::min(first + lane, k - 1);  // spare lanes repeat the last series
      own[lane] = priors[i];
      initial_means_[lane] = priors[i].initial_mean;
      initial_precisions_[lane] = 1 / priors[i].initial_variance;
      point.variances[lane] = variances[i];
      if (student_) point.degrees[lane] = degrees[i];
      for (Index t = 0; t < periods; ++t) {
        squares_(lane, t) = shocks(t, i) * shocks(t, i);
        path_(lane, t) = h(i, t);
      }
    }
    move_lanes(rng, own, point);
    for (Index i = first; i < std::min(first + 4, k); ++i) {
      variances[i] = point.variances[i - first];
      if (student_) degrees[i] = point.degrees[i - first];
      for (Index t = 0; t < periods; ++t) h(i, t) = path_(i - first, t);
    }
  }
}

void CollapsedMove::move_lanes(Generator& rng, const std::array<WalkPrior, 4>& priors,
                               Point& point) {
  const auto periods = static_cast<double>(path_.cols());
  const double* squares = squares_.data();
  double* rough = rough_.data();
#pragma omp simd
  for (Index i = 0; i < rough_.size(); ++i)
    rough[i] = positive_log(squares[i] + 1e-300) - kMeanLogSquare;
  approximate(point);
  whiten(rng, point.variances);
  Lanes density = colour(point, proposal_);

  // A far step crosses between outliers and volatility, or between drift and none.
  const bool far_too = student_ || priors[0].chance < 1;
  for (int round = 0; round < (far_too ? 3 : 2); ++round) {
    Point next = point;
    Lanes log_ratios;
    for (Index lane = 0; lane < 4; ++lane) {
      const WalkPrior& prior = priors[lane];
      Parameters own{point.variances[lane], point.degrees[lane]};
      const bool far = round == 2 && prior.chance > 0;
      double log_ratio =
          far ? step_anywhere(rng, prior, own) : step_nearby(rng, prior.drift, periods, own);
      if (student_) log_ratio += step_degrees(rng, (far ? 2 : 1) * rng.uniform(), own);
      const bool allowed = own.variance < prior.drift.upper;
      log_ratios[lane] = allowed ? log_ratio : -kInfinity;
      if (allowed) next.variances[lane] = own.variance;
      next.degrees[lane] = own.degrees;
    }
    approximate(next);
    const Lanes next_density = colour(next, proposal_);
    for (Index lane = 0; lane < 4; ++lane) {
      if (!rng.accept(log_ratios[lane] + next_density[lane] - density[lane])) continue;
      point.variances[lane] = next.variances[lane];
      point.degrees[lane] = next.degrees[lane];
      density[lane] = next_density[lane];
      for (Index t = 0; t < path_.cols(); ++t) path_(lane, t) = proposal_(lane, t);
    }
  }
}

// Newton's method, from the smoothed log squares. It must not see the path, and a lane that has
// converged stays where it is, so that none depends on another.
void CollapsedMove::approximate(const Point& point) {
  const Index periods = path_.cols();
  information_.setConstant(kLogSquareInformation);
  pull_ = kLogSquareInformation * rough_;
  for (int step = 0;; ++step) {
    filter(point.variances);
    if (step == kMostModeSteps) return;
    Series& means = step == 0 ? expansion_ : terms_;
    Lanes mean = pull_.col(periods - 1) / information_.col(periods - 1);
    Lanes longest = Lanes::Zero();
    for (Index t = periods - 1; t >= 0; --t) {
      if (t + 1 < periods)
        mean = retained_.col(t) * mean + retained_.col(t) * point.variances * pull_.col(t);
      means.col(t) = mean;
      longest = longest.max((mean - expansion_.col(t)).abs());
    }
    if (step > 0) {
      if (!(longest >= kModeTolerance).any()) return;
      const Lanes damping =
          (longest >= kModeTolerance).select((kLongestModeStep / longest).min(1.0), 0.0);
      for (Index t = 0; t < periods; ++t)
        expansion_.col(t) += damping * (means.col(t) - expansion_.col(t));
    }
    expand(point);
  }
}

void CollapsedMove::expand(const Point& point) {
  const double* squares = squares_.data();
  const double* at = expansion_.data();
  double* scaled = terms_.data();
#pragma omp simd
  for (Index i = 0; i < terms_.size(); ++i) scaled[i] = squares[i] * inline_exp(-at[i]);
  if (!student_) {
    information_ = 0.5 * terms_;
    pull_ = information_ * (1 + expansion_) - 0.5;
    return;
  }
  const Lanes half = 0.5 * (point.degrees + 1);
  for (Index t = 0; t < terms_.cols(); ++t) {
    const Lanes inverse = (point.degrees + terms_.col(t)).inverse();
    const Lanes slope = half * terms_.col(t) * inverse;
    information_.col(t) = slope * point.degrees * inverse;
    pull_.col(t) = slope - 0.5 + information_.col(t) * expansion_.col(t);
  }
}

void CollapsedMove::filter(const Lanes& variances) {
  Lanes information = initial_precisions_;
  Lanes pull = initial_precisions_ * initial_means_;
  Lanes retained = Lanes::Ones();
  for (Index t = 0; t < pull_.cols(); ++t) {
    information_.col(t) = information = retained * information + information_.col(t);
    pull_.col(t) = pull = retained * pull + pull_.col(t);
    retained_.col(t) = retained = (1 + variances * information).inverse();
  }
}

// With r retained, h_t given h_{t+1} has mean r (variance pull_t + h_{t+1}) and variance r
// variance. A constant path says nothing of the white numbers but the last, so they are drawn.
void CollapsedMove::whiten(Generator& rng, const Lanes& variances) {
  const Index last = path_.cols() - 1;
  for (Index t = 0; t < last; ++t) {
    const Lanes spread = retained_.col(t) * variances;
    white_.col(t) = (path_.col(t) - spread * pull_.col(t) - retained_.col(t) * path_.col(t + 1)) /
                    spread.sqrt();
  }
  white_.col(last) =
      (path_.col(last) * information_.col(last) - pull_.col(last)) / information_.col(last).sqrt();
  for (Index lane = 0; lane < 4; ++lane) {
    if (variances[lane] > 0) continue;
    rng.fill_normal(terms_.data(), last);
    for (Index t = 0; t < last; ++t) white_(lane, t) = terms_(t);
  }
}

Lanes CollapsedMove::colour(const Point& point, Series& path) {
  const Index last = path.cols() - 1;
  const Lanes sds = point.variances.sqrt();
  Lanes h =
      (pull_.col(last) + information_.col(last).sqrt() * white_.col(last)) / information_.col(last);
  Lanes twice = -h;  // the log density
  path.col(last) = h;
  for (Index t = last - 1; t >= 0; --t) {
    const Lanes weight = sds * retained_.col(t);
    const Lanes step = (weight * pull_.col(t) + retained_.col(t).sqrt() * white_.col(t)) -
                       (weight * information_.col(t)) * h;  // over its sd
    path.col(t) = h += sds * step;
    twice -= step.square() + h;
  }
  twice -= initial_precisions_ * (h - initial_means_).square();

  // The Jacobian has a factor sqrt(variance) a step, which cancels with the prior's.
  retained_.col(last) = information_.col(last).inverse();
  twice += sum_of_logs(retained_.data(), last + 1);
  const double* squares = squares_.data();
  const double* at = path.data();
  double* scaled = terms_.data();
#pragma omp simd
  for (Index i = 0; i < terms_.size(); ++i) scaled[i] = squares[i] * inline_exp(-at[i]);
  Lanes misfit = Lanes::Zero();
  if (!student_) {
    for (Index t = 0; t <= last; ++t) misfit += terms_.col(t);
    return 0.5 * (twice - misfit);
  }
  const Lanes inverse = point.degrees.inverse();
  for (Index t = 0; t <= last; ++t) terms_.col(t) = 1 + inverse * terms_.col(t);
  misfit = (point.degrees + 1) * sum_of_logs(terms_.data(), last + 1);
  for (Index lane = 0; lane < 4; ++lane)
    misfit[lane] -= 2 * static_cast<double>(last + 1) * log_t_constant(point.degrees[lane]);
  return 0.5 * (twice - misfit);
}

}  // namespace

void move_with_log_variances(Generator& rng, const std::vector<WalkPrior>& priors,
                             const Matrix& shocks, Matrix& h, Vector& variances, Vector& degrees) {
  CollapsedMove().update(rng, priors, shocks, h, variances, degrees);
}

}  // namespace tvpkit
