// Markov chains on the whole path of states, given the data up to some period.
#pragma once

#include <memory>

#include "tvpkit/nonlinear/ekf.hpp"
#include "tvpkit/nonlinear/methods.hpp"

namespace tvpkit {

class PathKernel {
 public:
  virtual ~PathKernel() = default;
  // Updates `path`, whose rows are periods 0, ..., t, and adds 1 to `moves` wherever it changed.
  // Between calls the path is left as it was.
  virtual void sweep(Generator& rng, Points& path, Array& moves) = 0;
};

// Metropolis-Hastings within Gibbs (section 3.5). `guide` holds the moments that the normal
// proposals are built on, by period. Acceptances and period 0 have streams of their own, from
// `seed`, so that each can be drawn ahead without changing the chain.
using SiteKernelFactory = std::unique_ptr<PathKernel>(ModelView& view, const MethodOptions& options,
                                                      const std::vector<Gaussian>& guide,
                                                      const Points& path, const Seed& seed);
SiteKernelFactory single_site_kernel;
// The same chain, for a model with a scalar_system() and any proposal but the uniform one.
SiteKernelFactory scalar_sites_kernel;

// Particle Gibbs with ancestor sampling (Lindsten, Jordan and Schon 2014).
std::unique_ptr<PathKernel> particle_gibbs_kernel(ModelView& view, Index particles);

}  // namespace tvpkit
