"""End-to-end tests run the binary that $MULTIDROP names. Their fixtures are in ../conftest.py."""

import os

import pytest

from harness.gateway import BINARY


def pytest_sessionstart():
    if not os.access(BINARY, os.X_OK):
        raise pytest.UsageError(f"{BINARY} is not there; build it with ./run build, or set MULTIDROP")
