// The linear Gaussian state-space model, timed as in Durbin and Koopman (2012):
//
//   y_t     = d_t + Z_t a_t + e_t,        e_t ~ N(0, H_t),
//   a_{t+1} = c_t + T_t a_t + R_t u_t,    u_t ~ N(0, Q_t),
//
// with p observations, n states and g disturbances.
#pragma once

#include <vector>

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// A view of one matrix for all periods, or of one a period. Each is stored by rows, as NumPy
// does, so that Eigen sees its transpose.
struct SystemMatrix {
  const double* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index count = 1;

  [[nodiscard]] bool varies() const { return count > 1; }
  [[nodiscard]] const double* at(Index t) const { return data + (varies() ? t * rows * cols : 0); }
  [[nodiscard]] MatrixView transposed(Index t) const { return {at(t), cols, rows}; }
  [[nodiscard]] VectorView vector(Index t) const { return {at(t), rows}; }
  [[nodiscard]] Matrix matrix(Index t) const { return transposed(t).transpose(); }
};

struct LinearModel {
  SystemMatrix design;           // Z, p x n
  SystemMatrix obs_intercept;    // d, p x 1
  SystemMatrix obs_cov;          // H, p x p
  SystemMatrix transition;       // T, n x n
  SystemMatrix state_intercept;  // c, n x 1
  SystemMatrix selection;        // R, n x g
  SystemMatrix state_cov;        // Q, g x g
  // a_1 is N(initial_mean, initial_cov) plus a flat prior on the elements marked diffuse.
  Vector initial_mean;
  Matrix initial_cov;
  std::vector<bool> diffuse;

  [[nodiscard]] Index observations() const { return design.rows; }
  [[nodiscard]] Index states() const { return design.cols; }
  [[nodiscard]] Index disturbances() const { return selection.cols; }
  // Throws unless every time-varying matrix reaches this far.
  void require_periods(Index periods) const;
};

// The state equation of one period, worked out again only where it varies.
class StateEquation {
 public:
  explicit StateEquation(const LinearModel& model) : model_(&model) { work_out(0); }
  void move_to(Index t) {
    if (varies_) work_out(t);
  }

  Matrix transition;  // T
  Matrix noise_cov;   // R Q R'
  bool is_identity = false;
  bool noise_is_diagonal = false;
  bool has_intercept = false;

 private:
  void work_out(Index t);
  const LinearModel* model_;
  bool varies_ = false;
};

// Draws from the model a period at a time. Diffuse elements start at initial_mean.
class Simulator {
 public:
  Simulator(const LinearModel& model, Generator& rng);
  void observe(Index t, double* y);
  // Moves from period t to t + 1.
  void advance(Index t);

  Vector state;

 private:
  void add_noise(const Matrix& factor, double* out);
  const LinearModel& model_;
  Generator& rng_;
  Matrix obs_factor_;
  Matrix state_factor_;
  Vector work_;
};

// Draws the n x T states and the p x T observations.
void simulate(const LinearModel& model, Generator& rng, MatrixSpan states, MatrixSpan observations);

}  // namespace tvpkit
