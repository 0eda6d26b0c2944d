"""Holds whole visits to the truth at the appliance. docs/evidence.md gives the method.

PYTHONPATH=host_tests .venv/bin/python -m evidence.examine --visits 2000
PYTHONPATH=host_tests .venv/bin/python -m evidence.examine --replay 17
"""

import argparse
import gc
import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pprint import pprint
from statistics import mean

from evidence import breaches, luck, outputs, plans
from evidence.breaches import EXCUSES, Breach
from evidence.outputs import FAILS
from evidence.plans import COMMISSIONING, FLUE
from evidence.rules import ADVISE, DANGER, FAIL
from evidence.scene import RESULT, Scene
from evidence.visit import Visit
from support import stack

LEAST_HEALTHY_SHARE = 0.98
LONGEST_STAGE_S = 180
# What release 0aa1dd6 makes a technician wait, after its zero, at a steady flame: the mean and the
# longest of 118 flue-gas tests and 18 commissionings.
RELEASED_WAIT_S = {FLUE: (54.1, 62.0), COMMISSIONING: (139.6, 143.0)}

FALSE_PASS, LOST_FAIL, NOT_FAILED = "false pass", "lost fail", "over a limit but not failed"
HEALTHY_FAILED, WRONG_LEVEL = "healthy appliance failed", "wrong level"
WRONG_ALARM, WRONG_FIGURE, DISAGREEMENT = "wrong alarm", "wrong figure", "outputs disagree"
OVERFLOW = "stack overflow"
NEVER = (
    *(FALSE_PASS, LOST_FAIL, NOT_FAILED, HEALTHY_FAILED),
    *(WRONG_LEVEL, WRONG_ALARM, WRONG_FIGURE, DISAGREEMENT, OVERFLOW),
)


@dataclass(frozen=True)
class Finding:
    seed: int
    test: str
    outcome: str  # of the last record, or "" if there is none
    result: str = ""  # on the screen
    breach: Breach | None = None  # the gravest that stands in the way of a pass
    faults: tuple = ()  # each one of NEVER, and the words
    fails_shown: int = 0
    is_healthy: bool = False
    must_pass: bool = False  # healthy, lit throughout, and left to its end
    is_in_time: bool = True
    steady_wait_s: float | None = None
    zero_s: float = 0  # of a sound instrument, if it was waited for

    @property
    def is_refusal(self):
        return self.must_pass and not (self.outcome == "within" and self.is_in_time)


def examine(plan):
    with Scene(plan) as scene:
        visit = Visit(scene)
        records = visit.carry_out()
    found = list(breaches.breaches(plan, scene.history))
    binding = [breach for breach in found if breach.level != ADVISE]
    is_timed = plan.is_steady and plan.test in RELEASED_WAIT_S and not plan.leftover
    return Finding(
        plan.seed,
        plan.test,
        records[-1]["outcome"] if records else "",
        " | ".join(visit.pages),
        min(binding, key=lambda breach: breach.excuse, default=None),
        tuple(_faults(plan, scene, visit.pages, records, found)),
        scene.fails_shown,
        plan.is_healthy,
        plan.is_healthy and not (plan.flame.burn_s or scene.ending or plan.readings),
        visit.longest_stage_s <= LONGEST_STAGE_S or plan.test == plans.SOLID,
        visit.hands.waited_s if is_timed and not scene.ending else None,
        visit.zero_s if plan.is_healthy and not plan.leftover else 0,
    )


def _faults(plan, scene, pages, records, found):
    pages = pages if RESULT in pages[0] else []
    outcomes = [record["outcome"] for record in records]
    failed = sum(outcome in FAILS for outcome in outcomes)
    sure = [breach for breach in found if not breach.excuse]
    if "within" in outcomes or "✓ Within limits" in "".join(pages[:1]):
        yield from ((FALSE_PASS, breach.words) for breach in sure if breach.level != ADVISE)
    if scene.stack.most_bytes > stack.LIMIT_BYTES:
        yield OVERFLOW, f"{scene.stack.most_bytes} B: {scene.stack.chain}"
    if failed < scene.fails_shown:
        yield LOST_FAIL, f"{scene.fails_shown} shown, and the records are {outcomes}"
    if plan.is_healthy and (failed or scene.fails_shown):
        yield HEALTHY_FAILED, " ".join(pages[:1])
    if (pages or plan.readings) and not records:
        yield DISAGREEMENT, "the result has no record"
    if records:
        yield from ((DISAGREEMENT, each) for each in outputs.disagreements(records[-1], pages))
    if plan.mishaps or (plan.leftover and plan.leftover.what in ("gas", "fuel")):
        return

    for words in breaches.alarm_faults(plan, scene.history, scene.has_sounded):
        yield WRONG_ALARM, words
    if records:
        for words in outputs.untruths(plan, records[-1], scene.history, pages):
            yield WRONG_FIGURE, words
    # An instrument that is not told the output or the flue may be unable to say which limit holds.
    is_told = plan.told == plan.appliance or not plan.gases.keys() & set(plans.FLAMES)
    if is_told and not scene.ending:
        yield from _unsaid(plan, records[-1] if records else None, sure)


def _unsaid(plan, record, sure):
    """Of a test that ran to its end on a sound instrument."""
    outcome = record and record["outcome"]
    labels = " ".join(check.label for check in outputs.checks(record)) if record else ""
    for breach in sure:
        if breach.level in (FAIL, DANGER) and outcome not in (*FAILS, "within"):
            yield NOT_FAILED, breach.words
        elif breach.level == DANGER and outcome in FAILS and "(danger)" not in labels:
            yield WRONG_LEVEL, "not called dangerous: " + breach.words
        elif breach.level == ADVISE and outcome == "within" and "(advice)" not in labels:
            yield WRONG_LEVEL, "no advice: " + breach.words
    if plan.is_healthy and "(advice)" in labels:
        yield WRONG_LEVEL, "needless advice: " + labels


def faults(findings):
    """Where the visits fall short of the promise, in words."""
    found = [
        f"seed {each.seed}: {kind}: {said}" for each in findings for kind, said in each.faults
    ]
    refused = [each for each in findings if each.is_refusal]
    if len(refused) > (1 - LEAST_HEALTHY_SHARE) * sum(each.must_pass for each in findings):
        found += [
            f"seed {each.seed}: healthy, but {'refused' if each.is_in_time else 'slow'}: "
            + each.result
            for each in refused
        ]
    for each in findings:
        if each.steady_wait_s and each.steady_wait_s > RELEASED_WAIT_S[each.test][1]:
            found.append(f"seed {each.seed}: steady, but waited {each.steady_wait_s:.0f} s")
    return found


def figures(findings):
    def seeds(chosen):
        chosen = [each.seed for each in findings if chosen(each)]
        return f"{len(chosen)} {chosen[:12] or ''}"

    bad = [each for each in findings if each.breach]
    yield f"Visits: {len(findings)} {dict(Counter(each.test for each in findings).most_common())}"
    yield f"Owed no pass: {len(bad)}, of which {dict(Counter(each.outcome for each in bad))}"
    for kind in EXCUSES:
        passed = [each for each in bad if each.outcome == "within" and each.breach.excuse == kind]
        yield f"  passed after {kind}: {seeds(passed.__contains__)}"
    yield f"Fails shown: {sum(each.fails_shown for each in findings)}"
    yield f"Healthy: {sum(each.is_healthy for each in findings)}"
    yield f"  lit and left to the end: {sum(each.must_pass for each in findings)}"
    yield f"  refused: {seeds(lambda each: each.is_refusal and each.outcome != 'within')}"
    yield f"  passed late: {seeds(lambda each: each.is_refusal and each.outcome == 'within')}"
    for test, released in RELEASED_WAIT_S.items():
        if waits := [f.steady_wait_s for f in findings if f.steady_wait_s and f.test == test]:
            yield (
                f"  steady, {test}: {len(waits)} waited {mean(waits):.1f} s, at most "
                f"{max(waits):.1f}; the release {released[0]} and {released[1]}"
            )
    if zeros := sorted(each.zero_s for each in findings if each.zero_s):
        half, most, every = (zeros[int(share * (len(zeros) - 1))] for share in (0.5, 0.9, 1))
        yield f"  zero: half within {half:.0f} s, nine in ten {most:.0f} s, all {every:.0f} s"
    for kind in NEVER:
        yield f"{kind.capitalize()}: {seeds(lambda each, kind=kind: kind in dict(each.faults))}"


def _examine_seed(seed):
    try:
        return examine(luck.draw(seed))
    except Exception as error:
        error.add_note(f"in the visit of seed {seed}")
        raise


def main():
    parser = argparse.ArgumentParser(description="Hold whole visits to the truth at the boiler.")
    add = parser.add_argument
    add("--visits", type=int, default=2000)
    add("--first", type=int, default=0, metavar="SEED", help="to share a run between machines")
    add("--jobs", type=int, default=os.cpu_count(), help="processes; default: one a core")
    add("--replay", type=int, metavar="SEED", help="show one visit's plan and finding")
    args = parser.parse_args()
    if args.replay is not None:
        pprint(luck.draw(args.replay), compact=True)
        pprint(finding := _examine_seed(args.replay))
        return bool(faults([finding]))

    findings, began_s = [], time.monotonic()
    with ProcessPoolExecutor(args.jobs, initializer=gc.freeze) as pool:
        for finding in pool.map(_examine_seed, range(args.first, args.first + args.visits)):
            findings.append(finding)
            for fault in faults([finding]):
                print(fault, flush=True)
    print(*figures(findings), sep="\n")
    print(f"{os.times().children_user / 60:.1f} CPU-minutes, {time.monotonic() - began_s:.0f} s")
    return bool(faults(findings))


if __name__ == "__main__":
    sys.exit(main())
