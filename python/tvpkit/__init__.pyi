# The one list of public names: `__init__.py` reads it, and imports each name on first use.

from . import datasets as datasets
from . import dists as dists
from . import models as models
from . import priors as priors
from . import sampling as sampling
from ._analysis.instrument import Instrument as Instrument
from ._analysis.long_run import LongRun as LongRun
from ._analysis.sign_restrictions import SignRestrictions as SignRestrictions
from ._describe import describe as describe
from ._errors import ConvergenceWarning as ConvergenceWarning
from ._errors import NumericalError as NumericalError
from ._evaluation.recursive import compare_models as compare_models
from ._evaluation.recursive import evaluate_forecasts as evaluate_forecasts
from ._filtered.discount import DiscountVAR as DiscountVAR
from ._filtered.koop_korobilis import KoopKorobilisVAR as KoopKorobilisVAR
from ._filtered.rolling import RollingVAR as RollingVAR
from ._linear.initial import Diffuse as Diffuse
from ._linear.initial import Known as Known
from ._linear.initial import Stationary as Stationary
from ._linear.model import StateSpace as StateSpace
from ._load import load as load
from ._native import build_info as build_info
from ._nonlinear.estimation import maximum_likelihood as maximum_likelihood
from ._nonlinear.model import NonlinearModel as NonlinearModel
from ._nonlinear.monte_carlo_em import monte_carlo_em as monte_carlo_em
from ._nonlinear.particle_mcmc import particle_mcmc as particle_mcmc
from ._prepare.frequencies import to_frequency as to_frequency
from ._prepare.joins import join_tables as join_tables
from ._prepare.transformations import transform as transform
from ._reader import read_table as read_table
from ._regression.model import TVPRegression as TVPRegression
from ._regression.posterior import TVPRegressionFit as TVPRegressionFit
from ._replicate.study import replicate as replicate
from ._replicate.summary import summarise as summarise
from ._states.resampling import resample as resample
from ._var.fit import TVPVARFit as TVPVARFit
from ._var.model import TVPVAR as TVPVAR

__version__: str
