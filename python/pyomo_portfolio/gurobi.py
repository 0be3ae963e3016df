"""Gurobi's parameters, in lower case: those that Portfolio has under another name, and those that it lacks."""

import logging
import math

logger = logging.getLogger("pyomo.portfolio")

_SYNONYMS = {
    "timelimit": "time",
    "time_limit": "time",
    "worklimit": "work",
    "threads": "cores",
    "mipgap": "gap",
    "bestobjstop": "target",
    "poolsolutions": "pool",
    "poolgap": "pool.gap",
}

#: Gurobi writes "no limit" as 1e100 or as infinity.
_NO_LIMIT = 1e100

_WITHOUT_COUNTERPART = """
    aggfill aggregate barconvtol barcorrectors barhomogeneous bariterlimit barorder barqcpconvtol bestbdstop branchdir
    concurrentjobs concurrentmethod concurrentmip concurrentsettings crossover crossoverbasis cutaggpasses cutoff
    cutpasses degenmoves disconnected displayinterval distributedmipjobs dualreductions feasibilitytol feasrelaxbigm
    funcmaxval funcnonlinear funcpieceerror funcpiecelength funcpieceratio funcpieces gomorypasses ignorenames
    iismethod improvestartgap improvestartnodes improvestarttime improvestartwork infunbdinfo inputfile
    integralityfocus intfeastol iterationlimit jsonsoldetail lazyconstraints logfile logtoconsole lpwarmstart
    markowitztol method minrelnodes mipfocus mipgapabs miqcpmethod multiobjmethod multiobjpre
    multiobjsettings networkalg nlpheur nodefiledir nodefilestart nodelimit nodemethod nonconvex norelheursolutions
    norelheurtime norelheurwork normadjust numericfocus obbt objnumber objscale optimalitytarget optimalitytol
    outputflag partitionplace perturbvalue poolgapabs poolsearchmode precrush predeprow predual premiqcpform prepasses
    preqlinearize presolve presos1bigm presos1encoding presos2bigm presos2encoding presparsify psdtol pumppasses
    qcpdual quad record resultfile rins scaleflag sifting siftmethod simplexpricing solfiles
    solutionlimit solutionnumber solutiontarget startnodelimit startnumber submipnodes symmetry threadlimit
    tunetimelimit updatemode varbranch zeroobjnodes
"""


def translate(name: str, value: object) -> dict[str, object]:
    """Returns the setting that an option stands for, which is None for "no limit", or nothing if it is passed over."""
    key = name.lower()
    if key == "solutionlimit" and _number(value) == 1:
        return {"first": True}
    if key in ("memlimit", "softmemlimit"):
        return {"memory": f"{1000 * _number(value):.0f}M" if _number(value) < _NO_LIMIT else None}
    if _has_no_counterpart(key, value):
        logger.warning("Gurobi's option %s has no counterpart in Portfolio, and is ignored.", name)
        return {}
    if key in ("worklimit", "poolgap", "bestobjstop") and abs(_number(value)) >= _NO_LIMIT:
        return {_SYNONYMS[key]: None}
    return {_SYNONYMS.get(key, key.replace("_", "-")): value}


def _has_no_counterpart(key: str, value: object) -> bool:
    """Gurobi's Heuristics is a share of the time, and Portfolio's a list of names."""
    if key == "heuristics":
        return not math.isnan(_number(value))
    return key in _WITHOUT_COUNTERPART.split() or (key.endswith("cuts") and key.isalpha())


def _number(value: object) -> float:
    try:
        return float(value) if isinstance(value, int | float | str) else math.nan
    except ValueError:
        return math.nan
