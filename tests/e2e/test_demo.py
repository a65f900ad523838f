"""`multidrop demo`, by the very commands that it prints."""

import os
import pty
import re
import select
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from harness.gateway import BINARY, SANITIZER_REPORT, multidrop
from harness.metrics import Metrics
from harness.ports import free_port, is_listening
from harness.waiting import TIMEOUT, wait_until

DEVICES = ["office", "outside", "lobby", "duct", "chamber", "kiln"]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def shell(command):
    return subprocess.run(command, shell=True, check=True, capture_output=True, text=True, timeout=TIMEOUT,
                          env={**os.environ, "no_proxy": "127.0.0.1"}).stdout


class Demo:
    def __init__(self, folder, cleanup, ports=None, terminal=False):
        self.temporary = folder / "tmp"
        self.temporary.mkdir()
        self.log_file = folder / "demo.log"
        self.text = ""
        ports = ports or [free_port() for _ in range(3)]
        flags = [f"--{name}-port={port}" for name, port in zip(("mqtt", "http", "mirror"), ports)]
        ours, theirs = pty.openpty() if terminal else os.pipe()
        self.output = cleanup.enter_context(open(ours, "rb", buffering=0))
        with open(self.log_file, "wb") as log:
            self.process = subprocess.Popen(
                [BINARY, "demo", *flags], stdin=subprocess.DEVNULL, stdout=theirs, stderr=log,
                env={**os.environ, "TMPDIR": str(self.temporary), "TERM": "xterm"}, start_new_session=True)
        os.close(theirs)
        cleanup.callback(self.process.wait)
        cleanup.callback(self.process.kill)
        self.wait_output("Ctrl-C")
        self.ports = [int(re.search(pattern, self.text)[1])
                      for pattern in (r"_sub .*-p (\d+)", r"http://127.0.0.1:(\d+)", r"mbpoll .*-p (\d+)")]
        pid = self.process.pid
        self.children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()

    def wait_output(self, pattern):
        def found():
            if select.select([self.output], [], [], 0)[0]:
                self.text += self.output.read(65536).decode()
            return re.search(pattern, self.text)

        return wait_until(found, lambda: f"{pattern!r} in:\n{self.text}\n{self.log_file.read_text()}")

    def suggestions(self, program):
        return re.findall(rf"^  ({program} .*)$", self.text, re.MULTILINE)

    def mqtt(self, topic):
        return shell(f"mosquitto_sub -h 127.0.0.1 -p {self.ports[0]} -C 1 -t multidrop/demo/{topic}").strip()

    def assert_gone(self, status):
        assert self.process.wait(TIMEOUT) == status, self.log_file.read_text()
        assert self.children, "it had no broker"
        wait_until(lambda: not any(map(is_running, self.children)), "its helpers to end")
        assert not list(self.temporary.iterdir())
        assert not any(map(is_listening, self.ports))
        assert not SANITIZER_REPORT.search(self.log_file.read_text())


def test_every_instrument_is_live_and_mqtt_metrics_and_mirror_agree(tmp_path, cleanup):
    demo = Demo(tmp_path, cleanup)
    for device in DEVICES:
        demo.wait_output(rf"\n{device} .*temperature -?\d+\.\d+ °C")
    assert "\033" not in demo.text
    wait_until(lambda: demo.mqtt("office/temperature") != "None", "the temperature on MQTT")
    seen = []

    def agree():
        metrics = Metrics(shell(demo.suggestions("curl")[0]))
        seen[:] = [float(demo.mqtt("office/temperature")),
                   metrics.value("multidrop_temperature_celsius", device="office", point="temperature"),
                   float(re.search(r"\[60000\]:\s+(\S+)", shell(demo.suggestions("mbpoll")[0]))[1])]
        return len(set(seen)) == 1

    wait_until(agree, lambda: f"one temperature, not {seen}")
    assert 15 < seen[0] < 28
    assert "multidrop/demo/lobby/" in shell(demo.suggestions("mosquitto_sub")[0] + " -C 1")


def test_the_suggested_writes_change_the_sensor(tmp_path, cleanup):
    demo = Demo(tmp_path, cleanup)
    demo.wait_output("setpoint 22.0 °C")
    wait_until(lambda: demo.mqtt("lobby/setpoint") == "22.0", "the set-point on MQTT")
    shell(demo.suggestions("mosquitto_pub")[0])
    demo.wait_output("setpoint 24.0 °C")
    assert re.search(r"\[5\]:\s+240", shell(f"mbpoll -1 -p {demo.ports[2]} -a 3 -0 -r 5 127.0.0.1"))
    shell(demo.suggestions("mbpoll")[1])
    wait_until(lambda: demo.mqtt("lobby/setpoint") == "21.0", "the new set-point")


def test_it_moves_off_ports_that_are_taken(tmp_path, cleanup):
    taken = [cleanup.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(3)]
    demo = Demo(tmp_path, cleanup, ports=taken)
    assert not set(demo.ports) & set(taken)
    assert all(map(is_listening, demo.ports))
    assert demo.mqtt("status") == "online"


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_nothing_is_left_after_a_signal(tmp_path, cleanup, stop):
    demo = Demo(tmp_path, cleanup)
    assert list(demo.temporary.iterdir())
    os.killpg(demo.process.pid, stop)
    demo.assert_gone(-stop if stop == signal.SIGKILL else 0)


def test_nothing_is_left_when_its_reader_goes(tmp_path, cleanup):
    demo = Demo(tmp_path, cleanup)
    demo.output.close()
    demo.assert_gone(0)


def test_on_a_terminal_the_readings_are_redrawn_in_place(tmp_path, cleanup):
    Demo(tmp_path, cleanup, terminal=True).wait_output(rf"(?s)kiln.*\033\[{len(DEVICES)}A.*office")


def test_without_mosquitto_it_says_how_to_get_it(tmp_path):
    done = multidrop("demo", env={**os.environ, "PATH": str(tmp_path), "TMPDIR": str(tmp_path)})
    assert done.returncode == 1 and "apt install mosquitto" in done.stderr
    assert not list(tmp_path.iterdir())
