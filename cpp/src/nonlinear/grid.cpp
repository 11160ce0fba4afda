// Numerical integration (section 3.1), on a product of nodes along each axis.
#include <algorithm>
#include <cmath>
#include <optional>

#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/ekf.hpp"
#include "tvpkit/nonlinear/methods.hpp"

namespace tvpkit {
namespace {

// The default nodes cover all that has more than exp(-kDepth) of the peak density.
constexpr double kDepth = 25;
constexpr double kEdgeMass = 1e-7;
constexpr int kMostMoves = 12;

struct Box {
  Vector lower;
  Vector upper;
};

// The product of the axes, with the log volume of each node under the trapezoid rule.
Points product_nodes(const std::vector<Array>& axes, bool discrete, Array& log_volumes) {
  Index count = 1;
  for (const Array& axis : axes) count *= axis.size();
  Points points(count, static_cast<Index>(axes.size()));
  log_volumes.setZero(count);
  for (Index j = 0, run = 1; j < points.cols(); run *= axes[j++].size()) {
    const Array& axis = axes[j];
    const Index last = axis.size() - 1;
    Array log_widths = Array::Zero(axis.size());
    if (!discrete && last > 0) {
      log_widths.tail(last) = axis.tail(last) - axis.head(last);
      log_widths.head(last) += axis.tail(last) - axis.head(last);
      for (double& width : log_widths) width = inline_log(0.5 * width);
    }
    for (Index i = 0; i < count;) {
      for (Index k = 0; k <= last; ++k) {
        for (const Index end = i + run; i < end; ++i) {
          points(i, j) = axis[k];
          log_volumes[i] += log_widths[k];
        }
      }
    }
  }
  return points;
}

class Grid final : public Method {
 public:
  Grid(const NonlinearModel& model, const MatrixView& y, const MethodOptions& options,
       const Seed& seed)
      : Method(model, y, options, seed),
        d_(model.states),
        per_axis_(std::lround(std::pow(options.size, 1.0 / static_cast<double>(d_)))) {
    require(d_ <= 3, "a grid is too costly beyond 3 dimensions; method='particle' is not");
    require(per_axis_ >= 4, "size must give at least 4 nodes along each axis");
    if (options.ekf_nodes) ekf_.emplace(view_);
  }

 private:
  void start(Cloud& cloud) override {
    const Law& law = view_.presample(1);
    const Box box = reach_of(law, Array::Zero(1));
    Array log_volumes;
    cloud.points = product_nodes(even_axes(box, law.is_discrete()), law.is_discrete(), log_volumes);
    if (cloud.size() == 1) return cloud.weigh_equally();
    require(law.has_density(),
            "a grid needs a presample state that is either known or has a density");
    cloud.log_weights = log_volumes;
    view_.presample(cloud.size()).add_log_density(cloud.points, cloud.log_weights);
    cloud.normalise(0);
    Indices possible;
    for (Index i = 0; i < cloud.size(); ++i) {
      if (cloud.weights[i] > 0) possible.push_back(i);
    }
    gather(Points(cloud.points), possible, cloud.points);
    Matrix log_weights;
    gather(cloud.log_weights.matrix(), possible, log_weights);
    cloud.log_weights = log_weights;
    cloud.normalise(0);
  }

  double step(Index t, const double* y, const Cloud& previous, Cloud& next) override {
    const Law& transition = view_.transition_density(t, previous.points);
    const bool discrete = transition.is_discrete();
    std::vector<Array> axes;
    double predicted_mass = kNaN;  // on the first nodes, which should hold all of it
    const auto integrate = [&] {
      Array log_volumes;
      next.points = product_nodes(axes, discrete, log_volumes);
      integrate_transition(transition, previous, log_volumes, next, t);
      if (std::isnan(predicted_mass))
        predicted_mass = std::exp(exponentiate(next.log_weights, next.weights).log());
      view_.add_likelihood(t, y, next.points, next.log_weights);
      return next.normalise(t);
    };
    double loglike = 0;
    if (ekf_ && y != nullptr) {
      axes = ekf_axes(ekf_->predicted[t], ekf_->filtered[t]);
      loglike = integrate();
    } else {
      Box box = reach_of(transition, previous.log_weights);
      int moves = 0;
      do {
        axes = even_axes(box, discrete);
        loglike = integrate();
      } while (!discrete && ++moves <= kMostMoves && fit_box(next, axes, box));
      if (!discrete) note_coarseness(t, transition, previous, axes);
      note("mass_error", t, std::abs(predicted_mass - 1));
    }
    note("ess", t, next.effective_size());
    if (!discrete) note("edge_mass", t, mark_edges(next, axes));
    return y == nullptr ? 0 : loglike;
  }

  // Where a mixture of these laws has mass.
  [[nodiscard]] Box reach_of(const Law& law, const Array& log_weights) const {
    Box box{Vector::Constant(d_, kInfinity), Vector::Constant(d_, -kInfinity)};
    const double floor = log_weights.maxCoeff() - kDepth;
    for (Index i = 0; i < law.size(); ++i) {
      if (log_weights[i] > floor)
        law.widen(i, std::sqrt(2 * (log_weights[i] - floor)), box.lower, box.upper);
    }
    if (!(box.upper - box.lower).allFinite())
      throw NumericalError("the range of the state overflows");
    return box;
  }

  [[nodiscard]] std::vector<Array> even_axes(const Box& box, bool discrete) const {
    std::vector<Array> axes;
    double count = 1;
    for (Index j = 0; j < d_; ++j) {
      const double lower = discrete ? std::floor(box.lower[j]) : box.lower[j];
      const double upper = discrete ? std::ceil(box.upper[j]) : box.upper[j];
      count *= upper - lower + 1;
      if (discrete && count > static_cast<double>(options_.size)) {
        throw std::invalid_argument("the state takes more values than size; raise size");
      }
      const bool whole = discrete || lower == upper;
      axes.emplace_back(Array::LinSpaced(whole ? static_cast<Index>(upper - lower) + 1 : per_axis_,
                                         lower, upper));
    }
    return axes;
  }

  // The survey's placement: half of the nodes around the prediction and half around the update.
  [[nodiscard]] std::vector<Array> ekf_axes(const Gaussian& predicted,
                                            const Gaussian& filtered) const {
    std::vector<Array> axes;
    for (Index j = 0; j < d_; ++j) {
      const auto around = [&](const Gaussian& moments, Index count, double inset) {
        const double half_width = std::sqrt(options_.spread * moments.cov(j, j)) * (1 - inset);
        return Array::LinSpaced(count, moments.mean[j] - half_width, moments.mean[j] + half_width)
            .eval();
      };
      // The inset keeps the two halves apart where the update changes nothing.
      const Array wide = around(predicted, per_axis_ - per_axis_ / 2, 0);
      const Array narrow = around(filtered, per_axis_ / 2, 1.0 / static_cast<double>(per_axis_));
      Array axis(per_axis_);
      std::merge(wide.begin(), wide.end(), narrow.begin(), narrow.end(), axis.begin());
      axes.push_back(axis);
    }
    return axes;
  }

  static double mass_at(const Cloud& cloud, Index j, double value) {
    return (cloud.points.col(j).array() == value).select(cloud.weights, 0).sum();
  }

  // Returns the probability that the path has been on an edge by now. Later data can pull the
  // state towards where an earlier grid was cut off.
  static double mark_edges(Cloud& cloud, const std::vector<Array>& axes) {
    if (cloud.edge_shares.size() == 0) cloud.edge_shares.setZero(cloud.size());
    for (Index j = 0; j < cloud.points.cols(); ++j) {
      for (Index i = 0; i < cloud.size(); ++i) {
        const double value = cloud.points(i, j);
        if (value == axes[j][0] || value == axes[j][axes[j].size() - 1]) cloud.edge_shares[i] = 1;
      }
    }
    return (cloud.weights * cloud.edge_shares).sum();
  }

  // Widens the box where mass has reached its edge, and narrows it where most of it is empty.
  // Returns whether that is worth another pass.
  bool fit_box(const Cloud& cloud, const std::vector<Array>& axes, Box& box) const {
    const auto occupied = cloud.log_weights > cloud.log_weights.maxCoeff() - kDepth;
    bool moved = false;
    for (Index j = 0; j < d_; ++j) {
      const double width = box.upper[j] - box.lower[j];
      const double margin = 1.5 * width / static_cast<double>(per_axis_ - 1);
      const bool low = mass_at(cloud, j, axes[j][0]) > kEdgeMass;
      const bool high = mass_at(cloud, j, axes[j][axes[j].size() - 1]) > kEdgeMass;
      const auto values = cloud.points.col(j).array();
      box.lower[j] = occupied.select(values, kInfinity).minCoeff() - (low ? width / 2 : margin);
      box.upper[j] = occupied.select(values, -kInfinity).maxCoeff() + (high ? width / 2 : margin);
      moved = moved || low || high || box.upper[j] - box.lower[j] < (d_ == 1 ? 0.3 : 0.7) * width;
    }
    return moved;
  }

  // The spacing of the nodes over the transition's sd. Far above 1, the integral aliases.
  void note_coarseness(Index t, const Law& transition, const Cloud& previous,
                       const std::vector<Array>& axes) {
    Index heaviest = 0;
    previous.weights.maxCoeff(&heaviest);
    Box box{Vector::Constant(d_, kInfinity), Vector::Constant(d_, -kInfinity)};
    transition.widen(heaviest, 1, box.lower, box.upper);
    double coarseness = 0;
    for (Index j = 0; j < d_; ++j) {
      const double spacing =
          (axes[j][axes[j].size() - 1] - axes[j][0]) / static_cast<double>(per_axis_ - 1);
      coarseness = std::max(coarseness, 2 * spacing / (box.upper[j] - box.lower[j]));
    }
    note("coarseness", t, coarseness);
  }

  Index d_;
  Index per_axis_;
  std::optional<ExtendedKalman> ekf_;
};

}  // namespace

MethodPointer grid_method(const NonlinearModel& model, const MatrixView& y,
                          const MethodOptions& options, const Seed& seed) {
  return std::make_unique<Grid>(model, y, options, seed);
}

}  // namespace tvpkit
