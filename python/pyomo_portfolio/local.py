"""Searches on this machine, through `portfolio run`."""

import contextlib
import json
import logging
from pathlib import Path

from . import launcher
from .callback import Watcher
from .config import PortfolioConfig, job_flags
from .model_file import ModelFile
from .outcome import Json, Outcome, Plan, Prices
from .session import Session

logger = logging.getLogger("pyomo.portfolio")


def solve(file: ModelFile, config: PortfolioConfig, warm: Session | None) -> Outcome:
    if job_flags(config):
        raise ValueError(f"{job_flags(config)[0]} is for a daemon's job. Give its url, or call submit.")
    with file.saved(config.working_dir) as path:
        result, log = _run(file, path, config, warm)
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
        answer=result,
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


def _run(file: ModelFile, path: Path, config: PortfolioConfig, warm: Session | None) -> tuple[Json, str]:
    result = path.with_suffix(".json")
    flags = [str(path), f"--sol={path.with_suffix('.sol')}", f"--json={result}", *file.setting_flags()]
    if warm is not None:
        ended = _in_session(warm, file, flags, config)
    elif config.callback is not None:
        with contextlib.closing(Session(launcher.require(config.executable))) as session:
            ended = _in_session(session, file, flags, config)
    else:
        ended = launcher.call([launcher.require(config.executable), "run", *flags], config.tee)
    if not result.exists():
        raise KeyboardInterrupt if ended.interrupted else ended.error()
    if ended.errors.strip():
        logger.warning(ended.errors.strip())
    return json.loads(result.read_text(encoding="utf-8")), ended.output


def _in_session(session: Session, file: ModelFile, flags: list[str], config: PortfolioConfig) -> launcher.Exit:
    if config.callback is None:
        return session.run(flags, config.tee, None)
    watcher = Watcher(file, config.callback, session.stop)
    return session.run(flags, config.tee, lambda found: watcher.show(found, file.named(found["values"])))
