"""Figures that are drawn by several processes."""

import multiprocessing
import os
import sys
import warnings
from functools import partial

import pytest
from matplotlib.figure import Figure

from tvpkit._cli.figure_files import figure_files

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


def square(width):
    return Figure(figsize=(width / 10, 0.1))


def with_a_helper_drawing_one(in_helper):
    """Two figures. This process waits inside the first it takes until a helper has the other."""
    command, taken = os.getpid(), multiprocessing.get_context("fork").Barrier(2)
    waited = []

    def draw(width):
        if not waited:
            waited.append(taken.wait(60))
        if os.getpid() != command:
            in_helper()
        return square(width)

    return figure_files([partial(draw, 1), partial(draw, 2)], "png", 2)


def in_turn():
    return figure_files([partial(square, 1), partial(square, 2)], "png", 1)


def test_a_helper_returns_its_figure_and_its_warnings():
    with pytest.warns(UserWarning, match="from the helper"):
        files = with_a_helper_drawing_one(lambda: warnings.warn("from the helper", stacklevel=1))
    assert files == in_turn()
    assert files[0] != files[1]


@pytest.mark.parametrize("accident", [lambda: os._exit(1), lambda: 1 / 0])
def test_a_figure_that_a_helper_loses_is_drawn_again(accident):
    assert with_a_helper_drawing_one(accident) == in_turn()


def test_an_error_in_a_figure_is_raised_and_leaves_no_process():
    before = set(multiprocessing.active_children())
    with pytest.raises(ZeroDivisionError):
        figure_files([partial(square, 1), lambda: 1 / 0, partial(square, 2)], "png", 3)
    assert set(multiprocessing.active_children()) <= before
