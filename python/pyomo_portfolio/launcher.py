"""Runs the `portfolio` command."""

import functools
import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

from pyomo.common.errors import ApplicationError


class PortfolioError(ApplicationError):
    """Portfolio is missing, refused its input or failed. The message is Portfolio's own."""


@dataclass(frozen=True)
class Exit:
    """How a command ended. With the code 1 it has worked, but found nothing."""

    code: int
    output: str
    errors: str
    interrupted: bool

    def error(self) -> PortfolioError:
        return PortfolioError(self.errors.strip() or f"portfolio ended with the exit code {self.code}.")

    def checked(self) -> "Exit":
        if self.code not in (0, 1):
            raise self.error()
        return self


def find(executable: str | None) -> str | None:
    """Returns the launcher that is named, or else the one on the PATH, or else the one beside this package."""
    if executable is not None:
        return shutil.which(executable)
    return shutil.which("portfolio") or shutil.which(Path(__file__).resolve().parent.parent.parent / "bin/portfolio")


def require(executable: str | None) -> str:
    found = find(executable)
    if found is None:
        raise PortfolioError(
            f'The command "{executable or "portfolio"}" was not found. '
            'Put Portfolio\'s bin folder on the PATH, or give executable=".../bin/portfolio".'
        )
    return found


@functools.cache
def version(launcher: str) -> tuple[int, ...]:
    return numbers(call([launcher, "-v"]).checked().output)


def numbers(release: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", release)[:3])


def call(command: Sequence[str], tee: Sequence[TextIO] = (), on_json: Callable[[Any], None] | None = None) -> Exit:
    """Runs a command to its end. Ctrl-C asks it to finish with what it has, and a second Ctrl-C kills it.

    Given `on_json`, the lines that are JSON objects go there, and not into the output.
    """
    lines: list[str] = []
    interrupted = False
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as errors,
        subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, encoding="utf-8", errors="replace"
        ) as process,
    ):
        try:
            try:
                _follow(process, lines, tee, on_json)
            except KeyboardInterrupt:
                interrupted = True
                process.terminate()
                _follow(process, lines, tee, on_json and (lambda _: None))
        finally:
            process.kill()
        errors.seek(0)
        return Exit(process.returncode, "".join(lines), errors.read(), interrupted)


def _follow(
    process: "subprocess.Popen[str]", lines: list[str], tee: Sequence[TextIO], on_json: Callable[[Any], None] | None
) -> None:
    for line in process.stdout or ():
        if on_json and line.startswith("{"):
            if line.endswith("\n"):
                on_json(json.loads(line))
            continue
        lines.append(line)
        for stream in tee:
            stream.write(line)
            stream.flush()
    process.wait()
