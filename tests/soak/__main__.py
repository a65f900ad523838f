"""Runs the gateway on 127 simulated devices while all around it fails, and checks what it published."""

import argparse
import contextlib
import random
import shutil
import signal
import sys
import tempfile
from collections import Counter
from pathlib import Path

from soak.checks import early_and_late, judge
from soak.trial import Trial


def counted(counter):
    return ", ".join(f"{count:,} {name}" for name, count in sorted(counter.items()))


def figures(evidence, events):
    distinct = len({each[:2] for each in evidence.telemetry})
    return {
        "Requests": f"{len(evidence.journal):,}",
        "Replies hit": counted(
            Counter(fault for entry in evidence.journal for fault in entry.get("faults", ()))
        ),
        "Events": counted(events),
        "Values checked": counted(Counter(f"in {each.output}" for each in evidence.published)),
        "Telemetry": f"{distinct:,} messages, {len(evidence.telemetry) - distinct:,} repeated",
        "Writes": f"{len(evidence.commands):,} commands, "
        f"{sum('write' in entry for entry in evidence.journal):,} frames",
        "Resident memory": "{:.1f} MB, then {:.1f} MB".format(*early_and_late(evidence, "megabytes")),
        "Descriptors": "{:.0f}, then {:.0f}".format(*early_and_late(evidence, "descriptors")),
    }


def main():
    parser = argparse.ArgumentParser(prog="./run soak", description=__doc__)
    parser.add_argument("--minutes", type=float, default=15)
    parser.add_argument("--seed", type=int, default=random.randrange(1_000_000), help="decides the faults")
    arguments = parser.parse_args()
    if not 0.5 <= arguments.minutes <= 240:
        parser.error("--minutes takes 0.5 to 240; the evidence is kept in memory")
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    folder = Path(tempfile.mkdtemp(prefix="multidrop-soak-"))
    print(f"Soaking for {arguments.minutes:g} minutes with seed {arguments.seed}, in {folder}", flush=True)
    with contextlib.ExitStack() as cleanup:
        trial = Trial(folder, cleanup, arguments.seed)
        trial.run(arguments.minutes * 60)
        evidence = trial.finish()

    print("\n| Figure | Value |\n|---|---|")
    for name, value in figures(evidence, trial.events).items():
        print(f"| {name} | {value} |")
    print()
    verdict = judge(evidence)
    for name, objections in verdict.items():
        print(
            f"{'FAIL' if objections else 'ok':<6}{name}"
            + (f": {len(objections)} objections" if objections else "")
        )
        for objection in objections[:10]:
            print(f"        {objection}")
    failed = sum(map(bool, verdict.values()))
    if failed:
        print(f"\nThe logs and the simulator's journal are in {folder}")
    else:
        shutil.rmtree(folder)
    print(f"\nsoak: {len(verdict) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
