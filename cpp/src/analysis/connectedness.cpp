#include "tvpkit/analysis/connectedness.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {
namespace {

bool is_joint(Measure measure) {
  return measure == Measure::kJointTotal ||
         (measure >= Measure::kJointTo && measure <= Measure::kJointNet);
}

// Splits sums of squares over H steps among bands of frequencies (Barunik and Krehlik 2018), by
// Parseval's identity. The widest band is what the others leave.
class Spectrum {
 public:
  Spectrum(const std::vector<Index>& bands, Index steps) {
    if (bands.empty()) return;
    require(static_cast<Index>(bands.size()) == steps / 2 + 1 &&
                *std::min_element(bands.begin(), bands.end()) >= 0,
            "each frequency needs a band");
    count = 1 + *std::max_element(bands.begin(), bands.end());
    const auto size = [&](Index band) { return std::count(bands.begin(), bands.end(), band); };
    for (Index band = 0; band < count; ++band)
      widest_ = size(band) > size(widest_) ? band : widest_;
    waves_.resize(steps, 2 * (static_cast<Index>(bands.size()) - size(widest_)));
    const auto length = static_cast<double>(steps);
    for (Index n = 0; n <= steps / 2; ++n) {
      if (bands[n] == widest_) continue;
      const auto column = static_cast<Index>(owners_.size());
      const double size = std::sqrt((n == 0 || 2 * n == steps ? 1 : 2) / length);
      for (Index h = 0; h < steps; ++h) {
        const double angle = 6.283185307179586 * static_cast<double>(n * h % steps) / length;
        waves_(h, column) = size * std::cos(angle);
        waves_(h, column + 1) = size * std::sin(angle);
      }
      owners_.insert(owners_.end(), 2, bands[n]);
    }
  }

  // `terms` has a column a step, and `parts` gets a column a band.
  void split(const MatrixView& terms, const Vector& sums, Matrix& parts) const {
    parts.setZero(sums.size(), count);
    if (count > 1) {
      const Matrix transformed = product(terms, waves_);
      for (Index j = 0; j < waves_.cols(); ++j)
        parts.col(owners_[j]) += transformed.col(j).cwiseAbs2();
    }
    const Vector rest = sums - parts.rowwise().sum();
    parts.col(widest_) = rest;
  }

  Index count = 1;

 private:
  Index widest_ = 0;
  Matrix waves_;               // H x columns
  std::vector<Index> owners_;  // the band of each column
};

class Connectedness {
 public:
  Connectedness(const VarPaths& paths, const ResponseOptions& responses,
                const ConnectednessOptions& options)
      : responses_(paths, responses),
        options_(options),
        spectrum_(std::make_shared<const Spectrum>(options.bands, responses.horizon + 1)),
        k_(paths.k),
        needs_joint_(options.extended_joint ||
                     std::any_of(options.measures.begin(), options.measures.end(), is_joint)) {
    require(!responses.identification, "connectedness takes no restrictions");
    require(!needs_joint_ || (options.generalised && options.bands.empty()),
            "the joint measures need generalised shares, and have no frequency bands");
  }

  [[nodiscard]] Index width() const {
    Index sum = 0;
    for (const Measure measure : options_.measures) sum += size_of(measure);
    return sum * spectrum_->count;
  }

  bool operator()(Index draw, Index t, double* out, Tally& tally) {
    if (!responses_.compute(draw, t, tally)) return false;
    const Matrix& terms = options_.generalised ? responses_.generalised() : responses_.recursive;
    const MatrixView by_step(terms.data(), k_ * k_, terms.cols() / k_);
    sums_.setZero(k_ * k_);
    for (Index h = 0; h < by_step.cols(); ++h) sums_ += by_step.col(h).cwiseAbs2();
    spectrum_->split(by_step, sums_, parts_);
    if (needs_joint_) find_joint_from();
    for (Index band = 0; band < spectrum_->count; ++band) {
      find_shares(band);
      for (const Measure measure : options_.measures) {
        write(measure, out);
        out += size_of(measure);
      }
    }
    return true;
  }

 private:
  [[nodiscard]] Index size_of(Measure measure) const {
    if (measure < Measure::kTo) return 1;
    return measure < Measure::kPairwise ? k_ : k_ * k_;
  }

  // Lastrapes and Wiesen (2021). What the other residuals leave unexplained is the response to the
  // part of a variable's own that is orthogonal to them: the direction of its column of factor^-1.
  void find_joint_from() {
    const Matrix& recursive = responses_.recursive;
    const Matrix own = solve_lower(recursive.leftCols(k_).transpose(), Matrix::Identity(k_, k_));
    joint_from_.resize(k_);
    for (Index i = 0; i < k_; ++i) {
      double unexplained = 0;
      double variance = 0;
      for (Index column = i; column < recursive.cols(); column += k_) {
        const double response = dot(&recursive(0, column), &own(0, i), k_);
        unexplained += response * response;
        variance += recursive.col(column).squaredNorm();
      }
      joint_from_[i] = 100 * (1 - unexplained / own.col(i).squaredNorm() / variance);
    }
  }

  void find_shares(Index band) {
    shares_ = MatrixView(&parts_(0, band), k_, k_);
    from_.resize(k_);
    to_.setZero(k_);
    for (Index i = 0; i < k_; ++i) {
      shares_.col(i) *= 100 / sums_.segment(i * k_, k_).sum();
      double own = shares_(i, i);
      shares_(i, i) = 0;
      from_[i] = shares_.col(i).sum();
      if (options_.extended_joint && from_[i] > 0) {
        shares_.col(i) *= joint_from_[i] / from_[i];
        from_[i] = joint_from_[i];
        own = 100 - from_[i];
      }
      to_ += shares_.col(i);
      shares_(i, i) = own;
    }
  }

  void write(Measure measure, double* out) const {
    VectorSpan values(out, size_of(measure));
    const auto k = static_cast<double>(k_);
    const double total = from_.mean();
    const double joint_ratio = is_joint(measure) && total > 0 ? joint_from_.mean() / total : 0;
    const auto each_pair = [&](const auto& value) {
      for (Index i = 0; i < k_; ++i) {
        for (Index j = 0; j < k_; ++j) out[i * k_ + j] = value(i, j, shares_(j, i), shares_(i, j));
      }
    };
    switch (measure) {
      case Measure::kTotal:
        *out = total;
        break;
      case Measure::kCorrectedTotal:
        *out = k_ > 1 ? total * k / (k - 1) : 0;
        break;
      case Measure::kJointTotal:
        *out = joint_from_.mean();
        break;
      case Measure::kTo:
        values = to_;
        break;
      case Measure::kFrom:
        values = from_;
        break;
      case Measure::kNet:
        values = to_ - from_;
        break;
      case Measure::kTransmitsTo:
        for (Index j = 0; j < k_; ++j) {
          const auto drives = shares_.row(j).transpose().array() > shares_.col(j).array();
          out[j] = static_cast<double>(drives.count());
        }
        break;
      case Measure::kJointTo:
        values = joint_ratio * to_;
        break;
      case Measure::kJointFrom:
        values = joint_from_;
        break;
      case Measure::kJointNet:
        values = joint_ratio * to_ - joint_from_;
        break;
      case Measure::kPairwise:
        std::copy_n(shares_.data(), k_ * k_, out);
        break;
      case Measure::kNetPairwise:
        each_pair([](Index, Index, double taken, double given) { return taken - given; });
        break;
      case Measure::kPairwiseIndex:
        each_pair([&](Index i, Index j, double taken, double given) {
          return 200 * (taken + given) / (shares_(i, i) + taken + given + shares_(j, j));
        });
    }
  }

  Responses responses_;
  ConnectednessOptions options_;
  std::shared_ptr<const Spectrum> spectrum_;
  Index k_;
  bool needs_joint_;
  Vector sums_;    // of squared responses over the steps, as (response, shock)
  Matrix parts_;   // the same, a column a band
  Matrix shares_;  // shock x response
  Vector to_;
  Vector from_;
  Vector joint_from_;
};

}  // namespace

Slices connectedness(const VarPaths& paths, const std::vector<Index>& dates,
                     const ResponseOptions& responses, const ConnectednessOptions& options) {
  const Connectedness at_date(paths, responses, options);
  return by_date(paths, dates, at_date.width(), at_date);
}

}  // namespace tvpkit
