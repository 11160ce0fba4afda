"""For a figure that only goes to a file: each axis stamps one tick at all its places.

Matplotlib would make five artists for each tick, and measure every label before it draws it.
"""

from functools import partial
from typing import Any

from matplotlib.axis import XAxis, YAxis
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator


def stamp_ticks(figure: Figure) -> Figure:
    """The picture stays the same. An axis that is in any way special is left to matplotlib."""
    for panel in figure.axes:
        for axis in (panel.xaxis, panel.yaxis):
            if _is_plain(axis):
                axis.draw = partial(_draw, axis)  # type: ignore[method-assign]
    return figure


def _is_plain(axis: Any) -> bool:
    return (
        type(axis) in (XAxis, YAxis)
        and axis.get_visible()
        and axis.get_scale() == "linear"
        and isinstance(axis.get_minor_locator(), NullLocator)
        and len(axis.majorTicks) == 1  # so none has been styled on its own
        and not axis.label.get_text()
    )


def _draw(axis: Any, renderer: Any) -> None:
    places, formatter = axis.get_majorticklocs(), axis.get_major_formatter()
    texts = formatter.format_ticks(places)
    if formatter.get_offset():
        type(axis).draw(axis, renderer)
        return
    low, high = sorted(axis.get_view_interval())
    slack, tick = 1e-10 * (high - low), axis.majorTicks[0]
    for place, text in zip(places, texts, strict=True):
        if low - slack <= place <= high + slack:
            tick.update_position(place)
            tick.label1.set_text(text)
            tick.label2.set_text(text)
            tick.draw(renderer)
