"""Runs the tutorial's commands, in their order, as a reader would."""

import contextlib
import json
import os
import re
import shutil
import signal
import socket
import subprocess

from conftest import ROOT


def script(page):
    blocks = re.findall(r"(?ms)^```(sh|python)\n(.*?)^```", page)
    return "".join(text if kind == "sh" else f"python - <<'END'\n{text}END\n" for kind, text in blocks)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def test_every_command_of_the_tutorial_does_what_it_says(tmp_path):
    shutil.copy(ROOT / "examples" / "dairy.py", tmp_path)
    commands = script((ROOT / "docs" / "tutorial.md").read_text())
    commands = commands.replace("portfolio serve", f"portfolio serve --port {free_port()}")
    environment = {**os.environ, "PORTFOLIO_DATA": str(tmp_path / "data")}
    log = tmp_path / "log"
    with log.open("w") as output:
        shell = subprocess.Popen(
            ["sh", "-ec", commands + "wait\n"],
            cwd=tmp_path,
            env=environment,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        assert shell.wait(timeout=240) == 0, log.read_text()
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(shell.pid, signal.SIGKILL)

    monday, tuesday = (json.loads((tmp_path / f"{day}.json").read_text()) for day in ("monday", "tuesday"))
    today = [name for name in tuesday["solution"] if re.fullmatch(r"run\[.*,2]", name)]
    assert len(today) == 6
    assert all(tuesday["solution"][name] == monday["solution"][name] for name in today)
    assert tuesday["changes"] <= 4
    assert (tmp_path / "first.sol").read_text().split("Options")[1] == (
        (tmp_path / "second.sol").read_text().split("Options")[1]
    )
    assert "milk[" in log.read_text()
    assert "80 t of milk: cost" in log.read_text()
    assert "run[north," in (tmp_path / "today.csv").read_text()
