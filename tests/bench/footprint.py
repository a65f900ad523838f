"""What the gateway takes of the machine."""

import time
from collections import namedtuple

from bench.rig import Pace, Rig, Row, sensor_segments
from harness import process

Footprint = namedtuple("Footprint", "cpu memory start scrape")
SCRAPE_INTERVAL = 15


def footprint(segments):
    with Rig(sensor_segments(127, poll="auto", segments=segments), journal=False) as rig:
        rig.warm_up()
        pid, scrapes = rig.gateway.pid, []
        began, used = time.monotonic(), process.cpu_seconds(pid)
        for _ in range(1 if Pace.quick else 2):
            asked = time.monotonic()
            assert "multidrop_temperature_celsius" in rig.gateway.get("/metrics").text
            scrapes.append(time.monotonic() - asked)
            time.sleep(Pace.seconds(SCRAPE_INTERVAL) - min(scrapes[-1], 1))
        cpu = (process.cpu_seconds(pid) - used) / (time.monotonic() - began)
        return Footprint(cpu, process.resident_megabytes(pid), rig.start_time, min(scrapes))


def scale():
    one, eight, ten = footprint(1), footprint(8), footprint(10)
    growth = Footprint(*(large / max(small, 1e-6) for small, large in zip(one, ten)))
    return [
        Row("Resident memory, 127 devices, all outputs", "15 MB", f"{one.memory:.1f} MB", one.memory <= 15),
        Row(
            "8 segments of 127 devices, all outputs, scraped every 15 s",
            "5% of a core, 40 MB, READY in 1 s",
            f"{eight.cpu:.1%}, {eight.memory:.1f} MB, {eight.start:.2f} s",
            eight.cpu <= 0.05 and eight.memory <= 40 and eight.start < 1,
        ),
        Row(
            "Growth from 127 to 1,270 devices",
            "linear (at most 12 times)",
            ", ".join(
                f"{name} {factor:.1f}" for name, factor in zip(("CPU", "memory", "start", "scrape"), growth)
            ),
            max(growth) <= 12,
        ),
    ]


def idle():
    with Rig(sensor_segments(30, poll="10min")) as rig:
        rig.simulator.wait_stat("answered", 30)
        # Discovery and the first values are still on their way out.
        time.sleep(3)
        seconds = Pace.seconds(30)
        before = process.wake_ups(rig.gateway.pid)
        time.sleep(seconds)
        rate = (process.wake_ups(rig.gateway.pid) - before) / seconds
    return [Row("Idle between polls", "under 10 wake-ups a second", f"{rate:.1f}", rate < 10)]
