"""Peers that run in a process of their own."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info

from timing import PeerAbsentError

_SCRIPTS = Path(__file__).parent / "peers"
_UNKNOWN = "a BLAS that threadpoolctl does not know"


def _describe(libraries: list[dict]) -> str:
    """From threadpoolctl's records. It knows OpenBLAS, MKL, BLIS and FlexiBLAS."""
    names = {
        f"{one['internal_api']} {one['version']} {one.get('architecture') or ''}".strip()
        for one in libraries
        if one["user_api"] == "blas"
    }
    return " and ".join(sorted(names))


def blas_of(*packages: str) -> str:
    """What these packages' wheels bring, or else whatever this process has loaded."""
    for package in packages:
        import_module(package)
    loaded, names = threadpool_info(), [package.partition(".")[0] for package in packages]
    own = [one for one in loaded if Path(one["filepath"]).parent.stem in names]
    return _describe(own or loaded) or _UNKNOWN


def _blas_in(file: str) -> str:
    """Loads R's library in a fresh process, and asks it what it is."""
    if "Accelerate" in file or "vecLib" in file:
        return "Accelerate"
    code = "import ctypes, json, sys, threadpoolctl; ctypes.CDLL(sys.argv[1]); "
    code += "print(json.dumps(threadpoolctl.threadpool_info()))"
    return _describe(json.loads(subprocess.check_output([sys.executable, "-c", code, file])))


class OutsidePeer:
    """It first prints "ready" and, in JSON, the file of its BLAS or threadpoolctl's records."""

    def __init__(self, name: str, command: list[str]) -> None:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        try:
            self._process = subprocess.Popen(command, text=True, **pipes)
        except OSError:
            raise PeerAbsentError(name) from None
        ready, _, told = self._process.stdout.readline().partition(" ")
        if ready != "ready":
            raise PeerAbsentError(name)
        blas = json.loads(told)
        known = _blas_in(blas) if blas and isinstance(blas, str) else _describe(blas)
        if not known and isinstance(blas, str):
            self.close()
            raise PeerAbsentError(f"{name} on an optimised BLAS; R has {blas or 'its own'}")
        self.name = f"{name}, on {known or _UNKNOWN}"

    def ask(self, request: str) -> np.ndarray:
        print(request, file=self._process.stdin, flush=True)
        if not (answer := self._process.stdout.readline().split()):
            raise SystemExit(f"{self._process.args} stopped without an answer")
        return np.array(answer, dtype=float)

    def close(self) -> None:
        self._process.communicate()


def r_package(name: str) -> OutsidePeer:
    return OutsidePeer(name, ["Rscript", str(_SCRIPTS / "run_r.R"), name])


def particles_package(python: str) -> OutsidePeer:
    return OutsidePeer("particles", [python, str(_SCRIPTS / "run_particles.py")])
