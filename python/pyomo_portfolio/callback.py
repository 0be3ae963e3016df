"""What a callback is shown of a search."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from pyomo.common.collections import ComponentMap

from .model_file import ModelFile
from .outcome import Json


@dataclass
class Incumbent:
    """A verified plan that leads the search. The model's variables keep their values unless `load` is called."""

    objective: float
    #: The proven bound by now, if there is one.
    bound: float | None
    seconds: float
    heuristic: str
    #: The value of each variable that is not fixed.
    values: ComponentMap = field(repr=False)
    stop_asked: bool = field(default=False, repr=False)

    @property
    def gap(self) -> float | None:
        return None if self.bound is None else abs(self.objective - self.bound) / max(abs(self.objective), 0.01)

    def load(self) -> None:
        """Gives the model's variables this plan's values, so that its expressions can be evaluated."""
        for variable, value in self.values.items():
            variable.set_value(value, skip_validation=True)

    def stop(self) -> None:
        """Ends the search when the callback returns, as returning True does. The best plan is kept."""
        self.stop_asked = True


class Watcher:
    """Calls a callback with each incumbent, until it asks to stop."""

    def __init__(self, file: ModelFile, callback: Callable[[Incumbent], object], stop: Callable[[], None]) -> None:
        self._file = file
        self._callback = callback
        self._stop = stop
        self._stopped = False

    def show(self, found: Json, values: Mapping[str, float]) -> None:
        """What the callback raises also stops the search, and is passed on."""
        if self._stopped:
            return
        point = self._file.point(values)
        incumbent = Incumbent(found["objective"], found.get("bound"), found["seconds"], found["heuristic"], point)
        self._stopped = True
        try:
            answer = self._callback(incumbent)
            # A NumPy comparison gives a truth value that is not True itself.
            self._stopped = incumbent.stop_asked or (type(answer).__name__ in ("bool", "bool_") and bool(answer))
        finally:
            if self._stopped:
                self._stop()
