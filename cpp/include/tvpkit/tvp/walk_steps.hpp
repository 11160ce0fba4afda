// The steps that take drifting coefficients an equation or a path at a time, for a diagonal drift
// covariance. They work on a copy of the paths in which time runs fastest.
#pragma once

#include "tvpkit/linear/bridges.hpp"
#include "tvpkit/linear/walk_selection.hpp"
#include "tvpkit/tvp/drifting_coefficients.hpp"

namespace tvpkit {

// One equation, as the coefficients of that equation see it given everything else.
struct EquationFit {
  Array residuals;   // (T), 0 where missing
  Array precisions;  // (T), of the residuals; 0 where missing
};

struct Regressors {
  Matrix by_period;  // m x T
  Matrix by_time;    // T x m
};

// out_t += scale * x_t' b_t, for T x m regressors and paths.
void add_fitted_by_time(const Matrix& x, const MatrixIn& paths, double scale, double* out);

// The draw of one equation's independent random walks, given everything else.
class EquationDraw {
 public:
  void set_prior(const Vector& initial_means, const Vector& initial_variances,
                 const Vector& variances);
  // Replaces the T x m `paths`, and keeps fit.residuals in step with them.
  void redraw(Generator& rng, const Regressors& x, EquationFit& fit, const MatrixOut& paths);

 private:
  StateLaw law_;
  SimulationSmoother smoother_;
  Matrix y_;
  Matrix sds_;
  Matrix drawn_;
};

class WalkSteps {
 public:
  Matrix paths;  // T x n

  void load(const DriftingCoefficients& walks);
  void store(DriftingCoefficients& walks) const;

  // These keep fit.residuals in step with the paths.

  // Draws one equation's paths given the others' (Carriero, Chan, Clark and Marcellino 2022).
  void draw_equation(Generator& rng, const DriftingCoefficients& walks, Index equation,
                     const Regressors& x, EquationFit& fit);
  // Where drift variances may be zero, moves drift among the walks of one equation, with its paths
  // integrated out. Returns whether any changed; draw_equation must then follow.
  bool move_drifts(Generator& rng, DriftingCoefficients& walks, Index equation, const Regressors& x,
                   const EquationFit& fit);
  // The bridge move for each drift variance of one equation, after the choice of whether it is zero
  // where it may be.
  void draw_variances(Generator& rng, DriftingCoefficients& walks, Index equation,
                      const Regressors& x, EquationFit& fit);
  // All the steps for a lone equation whose paths have just been drawn and loaded. It stores them.
  void update_lone_equation(Generator& rng, DriftingCoefficients& walks, const Regressors& x,
                            EquationFit& fit);

 private:
  void select_drift(Generator& rng, DriftingCoefficients& walks, Index i, const double* x,
                    EquationFit& fit);
  void rescale_bridges(Generator& rng, DriftingCoefficients& walks, Index i, const double* x,
                       EquationFit& fit);

  EquationDraw equation_;
  Bridges bridges_;
  WalkSelection selection_;
  Array drawn_;
};

}  // namespace tvpkit
