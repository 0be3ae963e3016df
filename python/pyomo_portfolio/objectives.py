"""Which of a model's objectives a search takes, and in which order."""

import contextlib
import logging
from collections.abc import Iterable, Iterator
from typing import Any

from pyomo.core import Objective
from pyomo.core.base.block import BlockData
from pyomo.core.base.objective import ObjectiveData

logger = logging.getLogger("pyomo.portfolio")


def chosen(model: BlockData, goals: Any, objno: Any) -> list[ObjectiveData]:
    """Goals are objectives, active or not. Numbers count the active ones from 1, in the order of their declaration."""
    active = list(model.component_data_objects(Objective, active=True))
    if goals is not None:
        if objno is not None:
            raise ValueError("Give either goals or objno.")
        listed = [objective for goal in _listed(goals) for objective in _resolved(goal, active)]
        if len(set(map(id, listed))) < len(listed) or not listed:
            raise ValueError("goals must name each objective once, and at least one.")
        known = set(map(id, model.component_data_objects(Objective)))
        for objective in listed:
            if id(objective) not in known:
                raise ValueError(f"The goal {objective.name} is an objective of another model.")
        return listed
    if objno is not None:
        return [] if str(objno) == "0" else _resolved(objno, active)
    if len(active) > 1:
        logger.warning(
            "The model has %d active objectives, and only the first, %s, is used. "
            "Deactivate the others, or give goals=[...] to take them in order.",
            len(active),
            active[0].name,
        )
    return active[:1]


@contextlib.contextmanager
def only_active(model: BlockData, wanted: list[ObjectiveData]) -> Iterator[None]:
    before = [(objective, objective.active) for objective in model.component_data_objects(Objective)]
    try:
        for objective, _ in before:
            objective.deactivate()
        for objective in wanted:
            objective.activate()
        yield
    finally:
        for objective, was_active in before:
            if was_active:
                objective.activate()
            else:
                objective.deactivate()


def _listed(goals: Any) -> Iterable[Any]:
    if isinstance(goals, str):
        return goals.replace(",", " ").split()
    return goals if isinstance(goals, list | tuple) else [goals]


def _resolved(goal: Any, active: list[ObjectiveData]) -> list[ObjectiveData]:
    if getattr(goal, "ctype", None) is Objective:
        return list(goal.values()) if goal.is_indexed() else [goal]
    if isinstance(goal, int | str) and str(goal).isdigit() and 1 <= int(goal) <= len(active):
        return [active[int(goal) - 1]]
    raise ValueError(
        f"{goal} is neither an Objective nor the number of one of the model's {len(active)} active objectives."
    )
