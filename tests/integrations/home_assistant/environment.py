"""Home Assistant's virtual environment, and the network namespace that keeps it to itself."""

import contextlib
import ctypes
import glob
import os
import re
import subprocess
from pathlib import Path

CLONE_NEWNET = 0x40000000


def newest_python():
    """The version and path of the newest on PATH or under pyenv. It decides how new a release pip finds."""
    pyenv = os.environ.get("PYENV_ROOT", Path.home() / ".pyenv")
    folders = [*os.get_exec_path(), *glob.glob(f"{pyenv}/versions/*/bin")]
    found = []
    for path in {path for folder in folders for path in glob.glob(f"{folder}/python3.*")}:
        if re.search(r"python3\.\d+$", path):
            answer = subprocess.run([path, "--version"], capture_output=True, text=True).stdout
            if version := re.fullmatch(r"Python (\d+)\.(\d+)\.(\d+)\n", answer):
                found.append((tuple(map(int, version.groups())), path))
    return max(found)


def install():
    """Returns the Python of an environment with Home Assistant, which is made once and then kept."""
    version, python = newest_python()
    assert version >= (3, 12), "a Home Assistant with device discovery needs Python 3.12 or newer"
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    folder = cache / "multidrop" / f"home-assistant-{'.'.join(map(str, version))}"
    if not (folder / "complete").exists():
        subprocess.run([python, "-m", "venv", "--clear", folder], check=True)
        pip = [folder / "bin/python", "-m", "pip", "install", "--quiet", "--no-compile"]
        # Without the release's own constraints, pip spends many minutes trying versions.
        subprocess.run([*pip, "--no-deps", "homeassistant"], check=True)
        constraints, = folder.glob("lib/*/site-packages/homeassistant/package_constraints.txt")
        subprocess.run([*pip, "--constraint", constraints, "homeassistant", "paho-mqtt"], check=True)
        (folder / "complete").touch()
    return folder / "bin/python"


@contextlib.contextmanager
def only_loopback():
    """Moves this thread, and whatever it starts, to a network namespace with nothing but loopback."""
    libc = ctypes.CDLL(None, use_errno=True)
    with open("/proc/thread-self/ns/net") as outside:
        assert libc.unshare(CLONE_NEWNET) == 0, f"a namespace needs root: {os.strerror(ctypes.get_errno())}"
        try:
            subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
            interfaces = subprocess.run(["ip", "-o", "link", "show", "up"], capture_output=True, text=True)
            assert re.findall(r"^\d+: (\w+)", interfaces.stdout, re.MULTILINE) == ["lo"]
            yield
        finally:
            libc.setns(outside.fileno(), CLONE_NEWNET)
