"""What a search gave, whether it ran here or on a daemon."""

from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Plan:
    objective: float
    values: dict[str, float]


@dataclass(frozen=True)
class Prices:
    """The best plan's duals and reduced costs by name. Without them, `why_not` has the reason."""

    duals: dict[str, float] | None = None
    reduced_costs: dict[str, float] | None = None
    why_not: str = ""

    @staticmethod
    def of(answer: Json, plan: Plan) -> "Prices":
        """Reads the fields that the JSON of a run and of a job's solution have in common."""
        if answer.get("duals") is None:
            return Prices(why_not=answer.get("whyNoDuals", "the daemon is too old to compute them"))
        return Prices(
            dict(zip(answer["rowNames"], answer["duals"], strict=True)),
            dict(zip(plan.values, answer["reducedCosts"], strict=True)),
        )


@dataclass(frozen=True)
class Outcome:
    """`status` and `reason` are Portfolio's words. A job that has not ended has no reason. The best plan is first."""

    status: str
    reason: str | None
    detail: str | None
    bound: float | None
    gap: float | None
    seconds: float
    plans: list[Plan]
    prices: Prices
    log: str
    #: The whole of Portfolio's answer, for the fields that are passed on as they are.
    answer: Json
    job: str | None = None

    def message(self) -> str:
        ending = f"stopped by: {self.reason}" if self.reason else "the job has not ended"
        found = f"{self.status}, objective {self.plans[0].objective:.10g}" if self.plans else "no plan"
        advice = (
            "" if self.plans or not self.reason or self.answer.get("restricted") else " solver.explain(model) says why."
        )
        remarks = filter(None, [self.detail, *(self.answer.get("notes") or [])])
        return " ".join([f"Portfolio: {found} ({ending}).", *remarks]) + advice
