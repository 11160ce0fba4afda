"""Samples a VAR on one thread with whichever tvpkit this interpreter has, and stores its draws.

python run_tvpkit.py DATA.npy LAGS CHAINS BURN DRAWS KEEP SEED OUT.npz
"""

import sys
import time
import warnings

import numpy as np

import tvpkit as tk

lags, chains, burn, draws, keep, seed = map(int, sys.argv[2:8])
warnings.simplefilter("ignore")
model = tk.TVPVAR(np.load(sys.argv[1]), lags)
model.sample(4, burn=0, chains=1, progress=False)  # imports what it needs
start = time.process_time()
fit = model.sample(draws, burn=burn, chains=chains, keep=keep, rng=seed, threads=1, progress=False)
seconds = time.process_time() - start
dates = np.linspace(0, fit.mean.sizes["time"] - 1, 5).astype(int)
groups = "coef", "a", "h"
variances = [fit.trace[f"{x}_drift_var"].values.reshape(chains, draws, -1) for x in groups]
paths = [fit.posterior[x].values[:, :, dates].reshape(chains, keep, -1) for x in groups]
np.savez(
    sys.argv[8], seconds=seconds, variances=np.log(np.dstack(variances)), paths=np.dstack(paths)
)
