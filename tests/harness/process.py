"""What a running process uses."""

import os
import re
import time
from pathlib import Path


def resident_megabytes(pid):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) * 1024 / 1e6


def descriptors(pid):
    return len(os.listdir(f"/proc/{pid}/fd"))


def cpu_seconds(pid):
    """By the clock that clock_getcpuclockid() gives, since /proc counts in hundredths of a second."""
    return time.clock_gettime(~pid << 3 | 2)


def wake_ups(pid):
    """How often its threads have gone to sleep."""
    return sum(int(re.search(r"\nvoluntary_ctxt_switches:\s+(\d+)", status.read_text())[1])
               for status in Path(f"/proc/{pid}/task").glob("*/status"))
