"""The tests run this checkout's launcher with real Pyomo."""

import os
import subprocess
from pathlib import Path

import pytest

import pyomo_portfolio  # noqa: F401

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    """Keeps the tests away from any daemon of the user's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(ROOT / "bin"), prepend=os.pathsep)
        for name in ("PORTFOLIO_URL", "PORTFOLIO_TOKEN", "portfolio_options"):
            patch.delenv(name, raising=False)
        for name in ("PORTFOLIO_DATA", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR"):
            patch.setenv(name, str(tmp_path_factory.mktemp(name.lower())))
        subprocess.run(["portfolio", "-v"], check=True)
        yield
