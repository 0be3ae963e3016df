"""Searches on a daemon, through its client commands, which know how to find it and its token."""

import json
from collections.abc import Callable, Sequence
from typing import TextIO

from . import launcher
from .callback import Watcher
from .config import PortfolioConfig, connection_flags, job_flags
from .model_file import ModelFile
from .outcome import Json, Outcome, Plan, Prices

_REFUSED = 2


class Daemon:
    def __init__(self, config: PortfolioConfig) -> None:
        self._config = config

    def submit(self, file: ModelFile) -> str:
        config = self._config
        flags = [f"--name={config.job_name or file.model.name}", *job_flags(config), *file.setting_flags()]
        with file.saved(config.working_dir) as path:
            submitted = self._call("submit", str(path), flags).checked()
        for stream in config.tee:
            stream.write(submitted.errors)
        return submitted.output.strip()

    def find(self, job: str) -> Json:
        """Takes an id, the start of one, or a name."""
        found: Json = json.loads(self._call("jobs", job, ["--json"]).checked().output)
        return found

    def watch(self, job: str, file: ModelFile) -> launcher.Exit:
        """Waits for the job's end or for Ctrl-C, which leaves it running."""
        if self._config.callback is None:
            return self._call("watch", job, [], self._config.tee)
        watcher = Watcher(file, self._config.callback, lambda: self._stop_unless_ended(job))
        return self._call(
            "watch", job, ["--values"], self._config.tee, lambda found: watcher.show(found, _values(found))
        )

    def stop(self, job: str) -> None:
        self._call("stop", job, []).checked()

    def _stop_unless_ended(self, job: str) -> None:
        stopped = self._call("stop", job, [])
        if stopped.code not in (0, 1) and not self.find(job)["reason"]:
            raise stopped.error()

    def outcome(self, name: str, log: str) -> Outcome:
        job = self.find(name)
        solutions = self._solutions(job)
        plans = [Plan(each["objective"], _values(each)) for each in solutions]
        return Outcome(
            status=job["status"],
            reason="failed" if job["state"] == "failed" else job["reason"],
            detail=job["message"],
            bound=job["bound"],
            gap=job["gap"],
            seconds=job["seconds"],
            plans=plans,
            prices=Prices.of(solutions[0], plans[0]) if plans else Prices(),
            log=log,
            answer={**job, **(solutions[0] if solutions else {})},
            job=job["id"],
        )

    def _solutions(self, job: Json) -> list[Json]:
        solutions = []
        for rank in range(int(job["settings"].get("pool", 1)) if job["objective"] is not None else 0):
            answer = self._call("result", job["id"], ["--json=-", *([f"--alternative={rank}"] if rank else [])])
            if rank and answer.code == _REFUSED:
                break
            solutions.append(json.loads(answer.checked().output))
        return solutions

    def _call(
        self,
        command: str,
        subject: str,
        flags: list[str],
        tee: Sequence[TextIO] = (),
        on_json: Callable[[Json], None] | None = None,
    ) -> launcher.Exit:
        executable = launcher.require(self._config.executable)
        ended = launcher.call(
            [executable, command, *flags, *connection_flags(self._config), "--", subject], tee, on_json
        )
        if ended.interrupted and command != "watch":
            raise KeyboardInterrupt
        return ended


def _values(solution: Json) -> dict[str, float]:
    return {variable["name"]: variable["value"] for variable in solution["variables"]}
