"""The package, and machines to put it on. Roots are made once and kept under ~/.cache/multidrop."""

import re

import pytest

from harness.gateway import CHECKOUT
from harness.machine import Machine, debian_root, private_network, run


def pytest_configure(config):
    config.addinivalue_line("markers", "quick: compiles nothing that ./run test has not, and takes seconds")


@pytest.fixture(scope="session")
def package():
    return CHECKOUT / run(CHECKOUT / "run", "package", timeout=3600).stdout.splitlines()[-1]


@pytest.fixture(scope="session")
def bare_root():
    """Debian with nothing but apt. It prefers this machine's C headers, or ccache would find nothing."""
    pins = run("dpkg-query", "--show", "--showformat",
               r"Package: src:${source:Package}\nPin: version ${Version}\nPin-Priority: 990\n\n",
               "libc6-dev", "linux-libc-dev").stdout
    return debian_root("bare", f"--setup-hook=echo '{pins}' >\"$1/etc/apt/preferences.d/headers\"")


@pytest.fixture(scope="session")
def bootable_root(package):
    """It has the package's libraries, since a machine has no network to fetch them from."""
    libraries = re.findall(r"\b(lib\S+?)[ ,\n]", run("dpkg-deb", "--field", package, "Depends").stdout)
    return debian_root("bootable", "--include=" + ",".join(
        ["systemd-sysv", "dbus", "udev", "openssh-server", "python3-apt", *libraries]))


@pytest.fixture
def network(cleanup):
    """Name it before any fixture that listens."""
    cleanup.enter_context(private_network())


@pytest.fixture
def boot(bootable_root, network, tmp_path, cleanup):
    def boot_one(name):
        machine = cleanup.enter_context(Machine(tmp_path / "machines", bootable_root, name)).wait_booted()
        cleanup.callback(lambda: print(f"--- journal of {name}\n{machine.journal()}"))
        return machine

    return boot_one


@pytest.fixture
def machine(boot, package):
    """Called "test", with the package installed."""
    booted = boot("test")
    booted.copy_in(package, "/root/multidrop.deb")
    booted.run("dpkg --install /root/multidrop.deb")
    return booted
