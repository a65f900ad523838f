"""Waiting for a condition instead of a fixed time."""

import time

# Only a failing test waits this long, so it can afford a loaded machine and a sanitizer.
TIMEOUT = 30


def wait_until(condition, what="the condition", timeout=TIMEOUT, interval=0.02):
    """Returns the first true result of `condition()`. `what` is text, or a function that gives it."""
    deadline = time.monotonic() + timeout
    while True:
        late = time.monotonic() > deadline
        result = condition()
        if result:
            return result
        if late:
            raise AssertionError(f"waited {timeout} s for {what() if callable(what) else what}")
        time.sleep(interval)
