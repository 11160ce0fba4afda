import os
import subprocess
import sys

import pytest

import tvpkit as tk
from locations import ROOT


def run_python(*arguments, cpu):
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | {"TVPKIT_CPU": cpu},
        cwd=ROOT,
        capture_output=True,
        text=True,
    )


@pytest.mark.both_builds
def test_the_build_in_use_has_the_instructions_it_names():
    info = tk.build_info()
    assert info["cpu"] == os.environ.get("TVPKIT_CPU", info["cpu"])
    assert ("AVX" in info["simd"]) == (info["cpu"] == "x86-64-v3")


def test_the_baseline_build_passes_the_numerical_tests():
    if tk.build_info()["cpu"] == "baseline":
        pytest.skip("this run is already on the baseline build")
    result = run_python("-m", "pytest", "-qx", "-n0", "-m", "both_builds", cpu="baseline")
    assert result.returncode == 0, result.stdout[-4000:]


def test_an_unknown_build_is_refused():
    result = run_python("-c", "import tvpkit; tvpkit.build_info()", cpu="avx9")
    assert "TVPKIT_CPU is 'avx9'" in result.stderr


def test_importing_loads_no_heavy_library():
    code = (
        "import sys, tvpkit; print({'pandas', 'xarray', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    assert run_python("-c", code, cpu="baseline").stdout.strip() == "set()"
