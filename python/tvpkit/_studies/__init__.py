"""The papers' studies, by name. A study's module is imported only when it runs."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .common import Report, Settings


class Study(NamedTuple):
    """Where a study is, as ``module:function``, what it does, and which options it takes."""

    home: str
    description: str
    needs_data: bool = False
    replicated: bool = True

    def run(self, settings: "Settings") -> "Report":
        """Import the study and run it."""
        module, function = self.home.split(":")
        report: Report = getattr(import_module(f".{module}", __name__), function)(settings)
        return report


STUDIES = {
    "tanizaki-table1": Study(
        "tanizaki_em:run", "Tanizaki's TVP paper, Table 1: Monte Carlo EM beside exact EM"
    ),
    "tanizaki-initial-value": Study(
        "tanizaki_initial:run", "Tanizaki's TVP paper, Figures 2-3: bias from the initial value"
    ),
    "tanizaki-consumption": Study(
        "tanizaki_consumption:run", "Tanizaki's TVP paper, Table 2: the US consumption function"
    ),
    **{
        f"survey-table{number}": Study(
            f"survey_rmse:table{number}", f"Tanizaki (2000), Table {number}: RMSEs of the states"
        )
        for number in range(2, 9)
    },
    "survey-rmse": Study("survey_rmse:all_tables", "Tanizaki (2000), all of Tables 2-8"),
    "survey-table9": Study("survey_times:run", "Tanizaki (2000), Table 9: computing times"),
    "survey-table10": Study("survey_estimates:run", "Tanizaki (2000), Table 10: estimates"),
    "nakajima-table1": Study(
        "nakajima_regression:run",
        "Nakajima (2011), Table 1 and Figures 1-4: one data set",
        replicated=False,
    ),
    "nakajima-coverage": Study(
        "nakajima_coverage:run", "The same design over 200 data sets, with interval coverage"
    ),
    "nakajima-var": Study(
        "nakajima_var:run",
        "Nakajima (2011), Figures 5-9: the TVP-VAR of --data",
        needs_data=True,
        replicated=False,
    ),
}
