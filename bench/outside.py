"""Peers that run in a process of their own."""

import subprocess
from pathlib import Path

import numpy as np

from timing import PeerAbsentError

_SCRIPTS = Path(__file__).parent / "peers"


class OutsidePeer:
    def __init__(self, name: str, command: list[str]) -> None:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        try:
            self._process = subprocess.Popen(command, text=True, **pipes)
        except OSError:
            raise PeerAbsentError(name) from None
        if self._process.stdout.readline().strip() != "ready":
            raise PeerAbsentError(name)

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
