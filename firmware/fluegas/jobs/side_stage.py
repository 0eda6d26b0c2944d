"""A stage in the flue of a test that is about something other than the flame."""

from fluegas.calc import slots
from fluegas.calc.check import WITHIN
from fluegas.calc.rules import CO_MEASURES
from fluegas.jobs.stage import Stage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.check import Check
    from fluegas.calc.rules import Rule
    from fluegas.jobs.job import Job

_NO_FLAME = "there was no flue gas at the probe: keep the burner running, and test again"


class SideStage(Stage):
    """The flue's CO limits can fail it. Keeping them is not shown, as the gas may be diluted."""

    def __init__(self, job: "Job", name: str, own: "list[Rule]") -> None:
        super().__init__(name)
        of_co = [one for one in job.context.book().of_flue() if one.quantity in CO_MEASURES]
        failing = [rule.deciding_a_fail() for rule in of_co]
        self.rules = own + [rule for rule in failing if rule]

    def has_flame(self) -> bool:
        return bool(self.sample and not self.sample.means.status[slots.LAMBDA])

    def checks(self, job: "Job", reason: str = "") -> "list[Check]":
        checks = super().checks(job, reason or ("" if self.has_flame() else _NO_FLAME))
        return [one for one in checks if one.outcome != WITHIN or one.quantity not in CO_MEASURES]
