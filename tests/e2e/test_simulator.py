"""`multidrop simulate` as its users meet it, with mbpoll as an independent master."""

import fcntl
import os
import re
import select
import signal
import struct
import subprocess
import time

import pytest
import yaml

from harness.gateway import BINARY, multidrop, site
from harness.process import cpu_seconds
from harness.waiting import TIMEOUT, wait_until

READ_PRESSURE = bytes.fromhex("01 03 00 07 00 01 35 CB")
TIOCEXCL = 0x540C
TIOCGEXCL = 0x80045440


@pytest.fixture
def open_port(cleanup):
    """A new pty has the first device's line settings."""
    return lambda path: cleanup.enter_context(
        open(os.open(path, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0))


def mbpoll(port, options, *values):
    command = ["mbpoll", "-m", "rtu", "-1", "-0", "-b", "9600", "-P", "none", "-o", "10", *options.split()]
    return subprocess.run([*command, port, *map(str, values)], capture_output=True, text=True,
                          timeout=TIMEOUT)


def registers(port, options):
    done = mbpoll(port, options)
    assert done.returncode == 0, done.stderr
    return re.findall(r"^\[\d+\]:\s+(\S+)", done.stdout, re.MULTILINE)


def receive(port, count):
    data = b""
    while len(data) < count:
        assert select.select([port], [], [], TIMEOUT)[0], f"only {data!r} came"
        data += port.read(count - len(data))
    return data


def test_by_default_it_plays_one_of_each_family(simulate):
    simulator = simulate()
    simulator.set("all", "temperature", 20)
    assert registers(simulator.port, "-a 1 -r 0") == registers(simulator.port, "-a 2 -r 0") == ["200"]
    assert registers(simulator.port, "-a 3 -r 1") == ["200"]
    assert registers(simulator.port, "-a 4 -r 0x414 -t 4:float") == ["20"]
    assert registers(simulator.port, "-a 5 -r 0x28") == ["680"]


def test_a_text_device_answers_on_the_same_kind_of_port(simulate, open_port):
    port = open_port(simulate("newport-ith-ascii@20,humidity=75.4").port)
    port.write(b"*14X01\r")
    assert receive(port, 11) == b"14X01075.4\r"


def test_writes_are_applied_or_refused_and_all_are_in_the_journal(simulate):
    simulator = simulate("greystone-dw@1")
    assert mbpoll(simulator.port, "-r 8", 6000).returncode == 0
    assert "Illegal data value" in mbpoll(simulator.port, "-r 8", 6001).stderr
    assert simulator.get(1, "pressure") == "812"
    done, refused = simulator.writes()
    assert (done["fate"], list(done["write"])) == ("answered", ["altitude"])
    assert (refused["fate"], refused["write"], refused["reply"]) == ("refused", {}, "01 86 03 02 61")
    assert done["wall"] - done["monotonic"] == pytest.approx(time.time() - time.monotonic(), abs=1)


def test_a_device_answers_only_its_own_baud_rate_and_parity(simulate):
    simulator = simulate("greystone-dw@1,baud=19200,parity=even")
    for wrong in ("-b 9600 -P even", "-b 19200 -P none", "-b 19200 -P odd"):
        assert mbpoll(simulator.port, f"{wrong} -o 0.3 -r 7").returncode != 0
    simulator.wait_stat("wrong_line", 3)
    for _ in range(2):
        assert registers(simulator.port, "-b 19200 -P even -r 7") == ["1013"]


def test_a_reply_takes_its_time_and_a_request_that_leaves_no_silence_is_ignored(simulate, open_port):
    simulator = simulate("greystone-dw@1,baud=50")
    port = open_port(simulator.port)
    began = time.monotonic()
    port.write(READ_PRESSURE)
    assert receive(port, 7)[:5] == bytes.fromhex("01 03 02 03 F5")
    assert time.monotonic() - began >= (8 + 3.5 + 7) * 10 / 50
    port.write(READ_PRESSURE)
    simulator.wait_stat("requests", 2)
    assert [entry["fate"] for entry in simulator.journal()] == ["answered", "too_soon"]


def test_faults_come_from_flags_and_commands(simulate):
    simulator = simulate("greystone-dw@1-2", faults=["corrupt 1 always", "refuse 2 6"])
    assert mbpoll(simulator.port, "-a 1 -r 7 -o 1").returncode != 0
    assert "busy" in mbpoll(simulator.port, "-a 2 -r 7").stderr
    simulator.command("calm")
    simulator.command("dead 2")
    assert mbpoll(simulator.port, "-a 2 -r 7 -o 0.3").returncode != 0
    simulator.command("revive all")
    simulator.command("poke 2 pressure 80 00")
    assert registers(simulator.port, "-a 1 -r 7") == ["1013"]
    assert registers(simulator.port, "-a 2 -r 7 -t 4:hex") == ["0x8000"]


def test_readings_drift_until_they_are_frozen(simulate):
    simulator = simulate("eyc-fts9x", faults=["freeze"])
    first = registers(simulator.port, "-r 0x400 -c 2")
    assert registers(simulator.port, "-r 0x400 -c 2") == first
    simulator.command("thaw")
    wait_until(lambda: registers(simulator.port, "-r 0x400 -c 2") != first, "the velocity to move")


def test_unplugging_ends_the_port_and_replugging_makes_a_new_one(simulate, open_port):
    simulator = simulate("greystone-dw@1")
    port = open_port(simulator.port)
    simulator.command("unplug")
    assert not os.path.lexists(simulator.port)
    with pytest.raises(OSError):
        port.write(READ_PRESSURE)
    simulator.command("replug")
    assert registers(simulator.port, "-r 7") == ["1013"]


def test_exclusive_use_of_the_port_ends_with_its_user(simulate, open_port):
    simulator = simulate("greystone-dw@1")
    watcher = open_port(simulator.port)

    def exclusive():
        return struct.unpack("i", fcntl.ioctl(watcher, TIOCGEXCL, bytes(4)))[0]

    with open_port(simulator.port) as user:
        fcntl.ioctl(user, TIOCEXCL)
        assert exclusive()
    wait_until(lambda: not exclusive(), "the port to be free")


def test_it_plays_a_configuration_at_its_port_and_outlasts_its_input(tmp_path, cleanup):
    link = tmp_path / "ttyUSB0"
    link.symlink_to(tmp_path / "gone")
    tank = {"name": "tank", "address": 9,
            "points": [{"name": "level", "register": 3, "min": 700, "max": 800}]}
    config = site(link, tank)
    config["segments"].append({**site(tmp_path / "other")["segments"][0], "name": "other"})
    (tmp_path / "site.yaml").write_text(yaml.safe_dump(config))
    assert "bus, other" in multidrop("simulate", "--config", tmp_path / "site.yaml").stderr

    process = subprocess.Popen([BINARY, "simulate", "--config", tmp_path / "site.yaml", "--segment", "bus"],
                               stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True)
    cleanup.enter_context(process)
    cleanup.callback(process.kill)
    assert [process.stdout.readline().split() for _ in range(2)] == [["9", "9600", "8N1", "tank"],
                                                                     ["ready", str(link)]]
    before = cpu_seconds(process.pid)
    assert mbpoll(str(link), "-a 8 -o 1").returncode != 0
    assert cpu_seconds(process.pid) - before < 0.1
    assert 700 <= int(registers(str(link), "-a 9 -r 3")[0]) <= 800
    process.send_signal(signal.SIGINT)
    assert process.wait(TIMEOUT) == 0
    assert not link.is_symlink()


@pytest.mark.parametrize("name", ["notes", "link"])
def test_its_link_never_replaces_a_file_or_a_link_to_one(tmp_path, name):
    (tmp_path / "notes").write_text("mine")
    (tmp_path / "link").symlink_to(tmp_path / "notes")
    done = multidrop("simulate", "--link", tmp_path / name)
    assert done.returncode == 1 and "--link" in done.stderr
    assert (tmp_path / name).read_text() == "mine"


@pytest.mark.parametrize("arguments, complaint", [
    (["--device", "greystone-wd@1"], "greystone-dw"),
    (["--device", "newport-ith@200"], "up to 199"),
    (["--device", "greystone-dw@9-3"], "from 9 to 255"),
    (["--device", "greystone-dw@1,parity=mark"], "none, even, odd"),
    (["--device", "greystone-dw@1,colour=red"], "'colour' is neither a point"),
    (["--fault", "lose 1 110%"], "a percentage"),
])
def test_bad_arguments_are_explained(arguments, complaint):
    done = multidrop("simulate", *arguments)
    assert done.returncode == 2 and complaint in done.stderr


def test_a_bad_command_is_answered_and_the_next_is_obeyed():
    commands = ["explode", "lose", "dead 99", "set 1 pressure 5", "x" * 10000, "get 1 pressure", "quit"]
    done = multidrop("simulate", "--device", "greystone-dw@1", input="\n".join(commands))
    answers = done.stdout.splitlines()[2:]
    assert [answer.split()[0] for answer in answers] == ["error:"] * 5 + ["ok"] * 2
    assert "812 to 1013" in answers[3] and answers[5] == "ok 1013"
