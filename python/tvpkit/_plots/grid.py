"""A figure of titled panels. Margins are set in inches, since layout engines are slow."""

from collections.abc import Mapping, Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import MaxNLocator

from .text import LARGE, NORMAL, SMALL, ShortNumbers, literal, text_width, wrap

# Inches: for tick labels, at the figure's edge, and for a line of text.
_LEFT, _BELOW, _EDGE, _LINE = 0.56, 0.32, 0.2, 0.16
_PAGE_WIDTH, _NARROWEST = 7.5, 1.55


class Grid:
    """Panels in rows of `columns`, one for each of `titles`, below a heading and a legend.

    `legend` maps labels to their handles. `aspect` is a panel's height over its width. A title may
    be as wide as `title_span` panels.
    """

    def __init__(
        self,
        heading: str,
        titles: Sequence[str],
        columns: int,
        *,
        legend: Mapping[str, Artist] | None = None,
        xlabel: str = "",
        aspect: float = 0.68,
        projection: str | None = None,
        title_span: int = 1,
    ) -> None:
        legend, self._columns = legend or {}, columns
        rows = -(-len(titles) // columns)
        self.panel_width = min(5.6, max(_NARROWEST, (_PAGE_WIDTH - _EDGE) / columns - _LEFT))
        panel_height = min(3.2, aspect * self.panel_width)
        width = columns * (self.panel_width + _LEFT) + _EDGE
        titles = [wrap(title, title_span * (self.panel_width + 0.3), NORMAL) for title in titles]
        title_heights = [
            _LINE * max(len(title.splitlines()) for title in titles[start : start + columns])
            for start in range(0, len(titles), columns)
        ]
        entry_width = 0.55 + max((text_width(label, SMALL) for label in legend), default=0)
        legend_columns = max(1, int(width // entry_width))
        top = 0.42 + (_LINE + 0.02) * -(-len(legend) // legend_columns)
        height = top + sum(title_heights) + rows * (panel_height + _BELOW) + _LINE * bool(xlabel)

        self.figure = Figure(figsize=(width, height))
        self.figure.set_layout_engine("none")
        self.figure.suptitle(heading, y=1 - 0.1 / height, **literal(heading, LARGE))
        if xlabel:
            self.figure.supxlabel(xlabel, y=0.07 / height, **literal(xlabel, NORMAL))
        if legend:
            self._add_legend(legend, legend_columns, 1 - 0.3 / height)
        self.panels: list[Axes] = []
        for number, title in enumerate(titles):
            row, column = divmod(number, columns)
            # A 3-D panel has the labels of its vertical axis on the right.
            left = (_EDGE if projection else _LEFT) + column * (self.panel_width + _LEFT)
            down = top + sum(title_heights[: row + 1]) + (row + 1) * panel_height + row * _BELOW
            box = (left / width, 1 - down / height, self.panel_width / width, panel_height / height)
            panel = self.figure.add_axes(box, projection=projection)
            # Given positions spare matplotlib from measuring every tick label to find them.
            panel.set_title(title, y=1, pad=4, **literal(title, NORMAL))
            if projection is None:
                panel.xaxis.set_label_coords(0.5, -0.24 / panel_height)
                panel.yaxis.set_label_coords(-0.42 / self.panel_width, 0.5)
            _style(panel)
            self.panels.append(panel)

    def label_last_row_only(self, panels: Sequence[Axes] | None = None) -> None:
        """For panels with the same horizontal axis. Tick labels are most of the drawing time."""
        for panel in self.panels[: -self._columns] if panels is None else panels:
            panel.tick_params(labelbottom=False)

    def _add_legend(self, entries: Mapping[str, Artist], columns: int, top: float) -> None:
        legend = self.figure.legend(
            list(entries.values()),
            ["x"] * len(entries),  # matplotlib would drop a label that starts with "_"
            loc="upper center",
            bbox_to_anchor=(0.5, top),
            ncols=columns,
            borderaxespad=0,
            columnspacing=1.4,
            frameon=False,
            prop=FontProperties(size=SMALL),
        )
        for text, label in zip(legend.get_texts(), entries, strict=True):
            text.set(text=label, **literal(label, SMALL))


def _style(panel: Axes) -> None:
    panel.spines[["top", "right"]].set_visible(False)
    panel.tick_params(labelsize=SMALL, length=2.5, pad=2)
    panel.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], min_n_ticks=3))
    panel.yaxis.set_major_formatter(ShortNumbers())
