"""Searches on this machine, through `portfolio run`."""

import json
import logging
from pathlib import Path

from . import launcher
from .config import PortfolioConfig, job_flags, setting_flags
from .model_file import ModelFile
from .outcome import Json, Outcome, Plan, Prices

logger = logging.getLogger("pyomo.portfolio")


def solve(file: ModelFile, config: PortfolioConfig) -> Outcome:
    if job_flags(config):
        raise ValueError(f"{job_flags(config)[0]} is for a daemon's job. Give its url, or call submit.")
    with file.saved(config.working_dir) as path:
        result, log = _run(path, config)
    found = [result, *result["alternatives"]] if result["solution"] is not None else []
    plans = [Plan(each["objective"], each["solution"]) for each in found]
    return Outcome(
        status=result["status"],
        reason=result["reason"],
        detail=result.get("detail"),
        bound=result["bound"],
        gap=result["gap"],
        seconds=result["seconds"],
        plans=plans,
        prices=Prices.of(result, plans[0]) if plans else Prices(),
        log=log,
    )


def require_feasible(file: ModelFile, plan: Plan, config: PortfolioConfig) -> None:
    with file.saved() as path:
        values = path.with_name("plan.json")
        values.write_text(json.dumps({"version": 1, "solution": plan.values}), encoding="utf-8")
        verdict = launcher.call([launcher.require(config.executable), "check", str(path), str(values)])
    if verdict.checked().code != 0:
        raise launcher.PortfolioError(
            f"The plan does not fit this model, whose data may have changed.\n{verdict.output}"
            "Give check=False to load it all the same."
        )


def _run(path: Path, config: PortfolioConfig) -> tuple[Json, str]:
    result = path.with_suffix(".json")
    command = [launcher.require(config.executable), "run", str(path), f"--sol={path.with_suffix('.sol')}"]
    ended = launcher.call([*command, f"--json={result}", *setting_flags(config)], config.tee)
    if not result.exists():
        raise KeyboardInterrupt if ended.interrupted else ended.error()
    if ended.errors.strip():
        logger.warning(ended.errors.strip())
    return json.loads(result.read_text(encoding="utf-8")), ended.output
