"""One `portfolio` process that makes run after run on warm workers."""

import contextlib
import json
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Callable, Sequence
from typing import TextIO

from .launcher import Exit, PortfolioError
from .outcome import Json

_CLOSING_SECONDS = 5


class Session:
    """It ends with its input, so it never outlives this process. Runs from several threads take turns."""

    def __init__(self, executable: str) -> None:
        self.executable = executable
        self._turn = threading.Lock()
        self._errors = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace")  # noqa: SIM115
        # Ctrl-C is for the run, and must not reach the process.
        self._process = subprocess.Popen(
            [executable, "--session"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        )
        self.close = weakref.finalize(self, _end, self._process, self._errors.close)

    def is_alive(self) -> bool:
        return self.close.alive and self._process.poll() is None

    def run(self, flags: Sequence[str], tee: Sequence[TextIO], on_incumbent: Callable[[Json], None] | None) -> Exit:
        """Like `portfolio run`. Ctrl-C asks it to finish with what it has, and a second one ends the session."""
        heard: dict[str, list[str]] = {"output": [], "errors": []}
        interrupted = False
        with self._turn:
            try:
                try:
                    self._send({"run": list(flags), "incumbents": on_incumbent is not None})
                    code = self._follow(heard, tee, on_incumbent)
                except KeyboardInterrupt:
                    interrupted = True
                    self.stop()
                    code = self._follow(heard, tee, None)
            except BaseException:
                self.close()
                raise
        return Exit(code, "".join(heard["output"]), "".join(heard["errors"]), interrupted)

    def stop(self) -> None:
        """Asks the run to end now and keep what it has."""
        self._send({"stop": True})

    def _send(self, order: Json) -> None:
        """If the process has gone, reading from it says why."""
        with contextlib.suppress(BrokenPipeError):
            print(json.dumps(order), file=self._process.stdin, flush=True)

    def _follow(
        self, heard: dict[str, list[str]], tee: Sequence[TextIO], on_incumbent: Callable[[Json], None] | None
    ) -> int:
        for line in self._process.stdout or ():
            try:
                ((kind, content),) = json.loads(line).items()
            except ValueError:
                continue  # The rest of a line that Ctrl-C has cut.
            if kind == "exit":
                return int(content)
            if kind != "incumbent":
                heard[kind].append(content)
            elif on_incumbent:
                on_incumbent(content)
            for stream in tee if kind == "output" else ():
                stream.write(content)
                stream.flush()
        self._errors.seek(0)
        said = ("".join(heard["errors"]) + self._errors.read()).strip()
        raise PortfolioError(said or f"portfolio ended with the exit code {self._process.wait()}.")


def _end(process: "subprocess.Popen[str]", close_errors: Callable[[], None]) -> None:
    try:
        process.communicate(timeout=_CLOSING_SECONDS)
    except (subprocess.TimeoutExpired, BrokenPipeError):
        process.kill()
        process.wait()
    finally:
        close_errors()
