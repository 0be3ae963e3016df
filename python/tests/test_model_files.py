"""LP and MPS files as Pyomo, SCIP and HiGHS write them, and Portfolio's solutions as those solvers read them."""

import gzip
import re
import subprocess

import highspy
import pyomo.environ as pyo
import pytest
from pytest import approx

SPECIAL = """\
Maximize
 gain: 3 x + 2 y - 4 z + 0.5 t + u + n + f + [ - 2 x ^2 + 2 x * y - 4 y ^2 ] / 2 + 7
Subject To
 ball: y + [ x ^2 + y ^2 + 0.5 x * y ] <= 2
 on: z = 1 -> x - y >= 1
 off: z = 0 -> t + f = -4
 tie: f - n = -3
Bounds
 -5 <= x <= 10
 y <= 8
 t <= 4
 u <= 3
 f free
 -inf <= n <= 5
Binaries
 z
Generals
 n
SOS
 pick: S1:: t:1 u:2
 two: S2:: y:1 t:2 u:3
End
"""

SEMICONTINUOUS = """\
Minimize
 cost: 3 x + s + 2 k + 2.5 n + 7
Subject To
 need: x + s + k + n >= 7.5
 band: x - n <= 9
Bounds
 8.5 <= s <= 12
 3 <= k <= 5
Generals
 k n
Semi-continuous
 s k
End
"""


def run(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout


def scip(*commands):
    return run("scip", "-c", " ".join([*commands, "quit"]))


def scips_optimum(path):
    """Leaves SCIP's solution beside the file."""
    log = scip(f"read {path} optimize write solution {path}.theirs")
    return float(re.search(r"Primal Bound +: (\S+)", log)[1])


def highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    return solver


def compare(path, optimum):
    """Their solution is feasible for us, and ours is as good. Returns the file of ours."""
    verdict = run("portfolio", "check", path, f"{path}.theirs")
    assert float(re.match(r"Feasible: objective (\S+),", verdict)[1]) == approx(optimum, abs=1e-4)
    packed = path.with_name(path.name + ".gz")
    packed.write_bytes(gzip.compress(path.read_bytes()))
    ours = path.with_suffix(".sol")
    run("portfolio", "run", packed, "--cores=1", "--stall=10", f"--sol={ours}")
    assert float(ours.read_text().split()[1]) == approx(optimum, abs=1e-3)
    return ours


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_pyomos_files(tmp_path, ending):
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var([1, 2, 3], bounds=(0, 4))
    model.n = pyo.Var(within=pyo.Integers)
    model.b = pyo.Var(within=pyo.Binary)
    model.w = pyo.Var(bounds=(None, -1))
    gain = 3 * x[1] + 2 * x[2] + x[3] - x[1] ** 2 + x[1] * x[2] - 3 * x[2] ** 2 + model.n + 2 * model.b + model.w + 5
    model.gain = pyo.Objective(expr=gain, sense=pyo.maximize)
    model.band = pyo.Constraint(expr=(1, x[1] + model.n + model.b, 7.5))
    model.ball = pyo.Constraint(expr=x[3] ** 2 + x[2] * x[3] + x[2] ** 2 + model.b <= 9)
    model.pair = pyo.SOSConstraint(var=x, sos=2)
    for name in ("model.lp", "model.mps"):
        model.write(str(tmp_path / name), io_options={"symbolic_solver_labels": True})
    # SCIP does not read the "x ^ 2" of Pyomo's LP files.
    optimum = scips_optimum(tmp_path / "model.mps")
    (tmp_path / "model.mps.theirs").rename(tmp_path / f"model.{ending}.theirs")

    compare(tmp_path / f"model.{ending}", optimum)


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_scips_files(tmp_path, ending):
    (tmp_path / "source.lp").write_text(SPECIAL)
    path = tmp_path / f"model.{ending}"
    scip(f"read {tmp_path}/source.lp write problem {path}")
    optimum = scips_optimum(path)

    start = compare(path, optimum).rename(tmp_path / "start.mst")

    log = scip(f"read {path} read {start} set heuristics emphasis off set heuristics completesol freq 0 optimize")
    assert re.search(r"found by completesol heuristic|\|completesol|completesol\|", log), log


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_the_files_of_highs(tmp_path, ending):
    (tmp_path / "source.lp").write_text(SEMICONTINUOUS)
    path = tmp_path / f"model.{ending}"
    source = highs(tmp_path / "source.lp")
    source.changeRowBounds(1, 1, 9)
    source.writeModel(str(path))
    solver = highs(path)
    solver.run()
    solver.writeSolution(f"{path}.theirs", 0)

    ours = compare(path, solver.getObjectiveValue())

    fresh = highs(path)
    assert fresh.readSolution(str(ours), 0) == highspy.HighsStatus.kOk
    assert fresh.getSolution().col_value == approx(solver.getSolution().col_value, abs=1e-4)
    if ending == "lp":
        assert "1/1 feasible solution given" in scip(f"read {path} read {ours} optimize")
