"""Answers requests for the `particles` package, which runs in an environment of its own.

A request is a line of JSON, and the answer a line of numbers: seconds, then results to compare.
"""

import json
import sys
import time

import numpy as np
import particles
from particles import state_space_models
from threadpoolctl import threadpool_info  # particles brings it, through scikit-learn

print("ready", json.dumps(threadpool_info()), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    model = state_space_models.StochVol(mu=0, rho=request["delta"], sigma=1)
    bootstrap = state_space_models.Bootstrap(ssm=model, data=np.array(request["y"]))
    start = time.perf_counter()
    run = particles.SMC(bootstrap, N=request["size"], ESSrmin=1, store_history=request["smooth"])
    run.run()
    first = np.mean(run.hist.backward_sampling_ON2(request["size"])[0]) if request["smooth"] else 0
    print(time.perf_counter() - start, run.logLt, first, flush=True)
