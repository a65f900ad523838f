"""Measures the gateway on the paced simulator, and prints a Markdown table of targets and results."""

import argparse
import os
import re
import signal
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from bench import footprint, latency, wire
from bench.rig import Pace

# A stage's measures run side by side. That is only for those at 9600 baud, which leave the machine idle.
STAGES = [
    [
        ("share", wire.share, 9600, 30),
        ("share", wire.share, 9600, 127),
        ("share", wire.mixed_prediction),
        ("dead", wire.dead_nodes, 9600, 30, False),
        ("dead", wire.dead_nodes, 9600, 127, True),
        ("commands", latency.commands),
        ("publish", latency.publishing),
        ("idle", footprint.idle),
    ],
    [("share", wire.share, 115200, 30)],
    [("share", wire.share, 115200, 127)],
    [("dead", wire.dead_nodes, 115200, 30, False)],
    [("dead", wire.dead_nodes, 115200, 127, True)],
    [("disturbance", wire.disturbance)],
    [("mirror", latency.mirror)],
    [("scale", footprint.scale)],
]
NAMES = ["share", "dead", "commands", "publish", "mirror", "scale", "idle", "disturbance"]
VERDICTS = {True: "met", False: "missed", None: ""}


def hardware():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else os.uname().machine}, {os.cpu_count()} cores, Linux {os.uname().release}"


def stolen_seconds():
    """In a virtual machine: how long the host has kept a core from us. It shows as lateness everywhere."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def main():
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=NAMES, default=NAMES, metavar="NAME", help=", ".join(NAMES)
    )
    parser.add_argument("--quick", action="store_true", help="too short for true figures")
    arguments = parser.parse_args()
    Pace.quick = arguments.quick
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    began, load, stolen = time.monotonic(), os.getloadavg()[0], stolen_seconds()

    rows, broken = {name: [] for name in NAMES}, 0
    for stage in STAGES:
        chosen = [measure for measure in stage if measure[0] in arguments.only]
        if not chosen:
            continue
        print("Measuring", ", ".join(dict.fromkeys(name for name, *_ in chosen)), file=sys.stderr)
        # Processes, since a thread that waits for Python's lock would add to the latencies.
        with ProcessPoolExecutor(len(chosen)) as pool:
            for name, future in [(name, pool.submit(*call)) for name, *call in chosen]:
                if error := future.exception():
                    print(f"{name} could not be measured:{error.__cause__ or error}", file=sys.stderr)
                    broken += 1
                else:
                    rows[name] += future.result()

    print("| Measure | Target | Result | |\n|---|---|---|---|")
    for row in sum(rows.values(), []):
        print(f"| {row.measure} | {row.target} | {row.result} | {VERDICTS[row.met]} |")
    print(f"\n{hardware()}; load {load:.1f} at the start; the wire is simulated.")
    print(f"The run took {time.monotonic() - began:.0f} s; steal time was {stolen_seconds() - stolen:.1f} s.")
    if arguments.quick:
        print("A quick run: these are not true figures.")
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
