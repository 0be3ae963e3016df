"""The plug-in's options, and the flags of `portfolio` that they become."""

import os
from typing import Any

from pyomo.common.config import Bool, ConfigValue, PositiveInt
from pyomo.contrib.solver.common.config import BranchAndBoundConfig

#: What Gurobi and the AMPL protocol call Portfolio's settings, in lower case.
_SYNONYMS = {
    "timelimit": "time",
    "time_limit": "time",
    "threads": "cores",
    "mipgap": "gap",
    "bestobjstop": "target",
    "poolsolutions": "pool",
}

#: Portfolio takes no budget of 0, which Gurobi does.
_LEAST_SECONDS = 0.001

_OPTIONS: list[tuple[str, Any, Any, str]] = [
    ("executable", os.fspath, None, "The launcher. By default, `portfolio` on the PATH."),
    ("warmstart", Bool, False, "Start from the variables' current values, which may be partial or infeasible."),
    ("warmstart_discrete_vars", Bool, False, "Start from the current values of the integer variables alone."),
    ("pool", PositiveInt, None, "How many of the best plans with distinct integer parts to return."),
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


def settings(config: PortfolioConfig) -> dict[str, str]:
    """Returns Portfolio's settings. As with Gurobi, `solver_options` win over Pyomo's own options."""
    if config.abs_gap:
        raise ValueError("Portfolio has no absolute gap. Give rel_gap, or the option target.")
    given = {"time": config.time_limit, "cores": config.threads, "gap": config.rel_gap, "pool": config.pool}
    for key, value in config.solver_options.value().items():
        given[_SYNONYMS.get(key.lower(), key.lower())] = value
    if given["time"] == 0:
        given["time"] = _LEAST_SECONDS
    if config.until is not None:
        given["time"] = None
    return {key: _text(value) for key, value in given.items() if value is not None}


def setting_flags(config: PortfolioConfig) -> list[str]:
    return [f"--set={key}={value}" for key, value in settings(config).items()]


def connection_flags(config: PortfolioConfig) -> list[str]:
    return _flags(config, "url", "token_file", "ca_cert")


def job_flags(config: PortfolioConfig) -> list[str]:
    return _flags(config, "until", "not_before", "priority", "start_from")


def _flags(config: PortfolioConfig, *names: str) -> list[str]:
    return [f"--{name.replace('_', '-')}={config[name]}" for name in names if config[name] is not None]


def _text(value: object) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)
