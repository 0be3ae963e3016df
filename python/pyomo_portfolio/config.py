"""The plug-in's options, and the flags of `portfolio` that they become."""

import os
from collections.abc import Mapping
from typing import Any

from pyomo.common.config import Bool, ConfigValue, NonNegativeFloat, NonNegativeInt, PositiveInt
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.core.base.component import ComponentBase

from . import gurobi

_SETTINGS = {
    "time_limit": "time",
    "work": "work",
    "threads": "cores",
    "rel_gap": "gap",
    "pool": "pool",
    "max_changes": "max-changes",
    "change_cost": "change-cost",
    "freeze": "freeze",
    "goals": "goals",
    "soft": "explain.soft",
    "hard": "explain.hard",
}

_PATTERNS = ("freeze", "explain.soft", "explain.hard")

#: Portfolio takes no budget of 0, which Gurobi does.
_LEAST_SECONDS = 0.001

_OPTIONS: list[tuple[str, Any, Any, str]] = [
    ("executable", os.fspath, None, "The launcher. By default, `portfolio` on the PATH."),
    ("warmstart", Bool, False, "Start from the variables' current values, which may be partial or infeasible."),
    ("warmstart_discrete_vars", Bool, False, "Start from the current values of the integer variables alone."),
    ("pool", PositiveInt, None, "How many of the best plans with distinct integer parts to return."),
    ("work", NonNegativeFloat, None, "The units of work for each worker, which makes the run repeatable."),
    ("max_changes", NonNegativeInt, None, "At most this many of the start's integers may change."),
    ("change_cost", NonNegativeFloat, None, "What each of the start's integers that changes costs in the search."),
    ("freeze", None, None, "The variables that keep the start's values: components or patterns of names."),
    ("goals", None, None, "Objectives in their order of priority."),
    ("soft", None, None, "For explain: the rows that may give, or a dictionary of them and their weights."),
    ("hard", None, None, "For explain: the rows that must hold."),
    ("callback", None, None, "Is called with each Incumbent, and may stop the search."),
    ("url", str, None, "Solve on the daemon at this address."),
    ("token_file", os.fspath, None, "The daemon's token. By default, PORTFOLIO_TOKEN or a local daemon's own."),
    ("ca_cert", os.fspath, None, "A PEM certificate to trust for the daemon."),
    ("job_name", str, None, "What the daemon calls the job. By default, the model's name."),
    ("until", str, None, "The job's deadline, such as 06:00, in place of a time limit."),
    ("not_before", str, None, "The job's earliest start."),
    ("priority", int, None, "The job's priority."),
    ("start_from", str, None, "Start from the plan of the job with this id or name."),
]


class PortfolioConfig(BranchAndBoundConfig):
    """Pyomo's usual options, and Portfolio's own."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, domain, default, description in _OPTIONS:
            self.declare(name, ConfigValue(domain=domain, default=default, description=description))
        # A good plan without a proof is the usual outcome, not a failure.
        self.get("raise_exception_on_nonoptimal_result").set_default_value(False)
        self.get("raise_exception_on_nonoptimal_result").reset()


def options(config: PortfolioConfig) -> dict[str, Any]:
    """Returns the settings as given. As with Gurobi, `solver_options` win over Pyomo's own options."""
    if config.abs_gap:
        raise ValueError("Portfolio has no absolute gap. Give rel_gap, or the option target.")
    if config.callback is not None and not callable(config.callback):
        raise ValueError("callback must be a function of one argument, the incumbent.")
    given = {setting: config[keyword] for keyword, setting in _SETTINGS.items()}
    if config.warmstart or config.warmstart_discrete_vars:
        given["prefer-start"] = True
    for key, value in config.solver_options.value().items():
        given.update(gurobi.translate(key, value))
    if given["time"] == 0:
        given["time"] = _LEAST_SECONDS
    if config.until is not None:
        given["time"] = None
    return {key: value for key, value in given.items() if value is not None}


def settings(given: dict[str, Any]) -> dict[str, str]:
    return {key: _patterns(value) if key in _PATTERNS else _text(value) for key, value in given.items()}


def connection_flags(config: PortfolioConfig) -> list[str]:
    return _flags(config, "url", "token_file", "ca_cert")


def job_flags(config: PortfolioConfig) -> list[str]:
    return _flags(config, "until", "not_before", "priority", "start_from")


def _flags(config: PortfolioConfig, *names: str) -> list[str]:
    return [f"--{name.replace('_', '-')}={config[name]}" for name in names if config[name] is not None]


def _patterns(value: Any) -> str:
    """Takes a text, a component, a slice such as `model.run[:, 1]`, or a collection of those, with weights or not."""
    if isinstance(value, str):
        return value
    if isinstance(value, ComponentBase):
        return _patterns(list(value.values())) if value.is_indexed() and value.is_reference() else str(value.name)
    if isinstance(value, Mapping):
        return ";".join(f"{name}={weight}" for key, weight in value.items() for name in _patterns(key).split(";"))
    return ";".join(map(_patterns, value))


def _text(value: object) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)
