"""Pyomo's interface to Portfolio. Importing it registers the solver "portfolio" in both of Pyomo's factories."""

from pyomo.contrib.solver.common.factory import SolverFactory

from .callback import Incumbent
from .explanation import Explanation
from .launcher import PortfolioError
from .legacy import LegacyPortfolio
from .solver import Portfolio

__all__ = ["Explanation", "Incumbent", "Portfolio", "PortfolioError"]

SolverFactory.register("portfolio", doc="Portfolio: good solutions to MINLPs")(Portfolio, LegacyPortfolio)
