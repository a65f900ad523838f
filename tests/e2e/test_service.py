"""The service's life: readiness, reload, watchdog and stop."""

import fcntl
import os
import socket
import subprocess

from harness.gateway import BINARY, multidrop, site
from harness.ports import free_port
from harness.slave import DW, Slave

TEMPERATURE = "multidrop_temperature_celsius"


def test_it_tells_the_service_manager_of_its_state(slave, start_gateway):
    gateway = start_gateway(site(slave.port))
    gateway.wait_notification("STATUS=1 of 1 devices online")
    gateway.stop()
    assert gateway.notifications[-1] == "STOPPING=1"


def test_the_log_gives_the_pages_address_and_counts_one_device(slave, start_gateway):
    gateway = start_gateway(site(slave.port))
    gateway.wait_log(f"http://127.0.0.1:{gateway.http_port}/")
    gateway.wait_log("segment bus: 1 device on")


def test_the_watchdog_is_fed_with_no_adapter_and_no_broker(tmp_path, start_gateway):
    gateway = start_gateway(site(tmp_path / "none", mqtt={"url": f"mqtt://127.0.0.1:{free_port()}"}),
                            env={"WATCHDOG_USEC": "400000"})
    gateway.wait_notification("WATCHDOG=1", count=10)


def test_bad_usage_and_configuration_exit_with_two_and_a_taken_port_with_one(slave, make_gateway):
    assert multidrop().returncode == 2
    assert multidrop("run", "--no-such-flag").returncode == 2
    gateway = make_gateway(site(slave.port, colour="red"))
    done = multidrop("run", "--config", gateway.config_file)
    assert done.returncode == 2 and done.stderr.startswith(f"{gateway.config_file}:")

    gateway.configure(site(slave.port))
    with socket.create_server(("127.0.0.1", gateway.http_port)):
        done = multidrop("run", "--config", gateway.config_file)
    assert done.returncode == 1 and str(gateway.http_port) in done.stderr


def test_lines_carry_priorities_when_stderr_is_the_journal(tmp_path, make_gateway):
    gateway = make_gateway(site(tmp_path / "none"))
    reader, writer = os.pipe()
    stream = os.fstat(writer)
    env = {**os.environ, "JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"}
    with subprocess.Popen([BINARY, "run", "--config", gateway.config_file], stderr=writer, env=env) as run:
        os.close(writer)
        with open(reader) as log:
            line = next(line for line in log if "does not exist" in line)
            run.terminate()
    assert line.startswith("<3>segment bus: ")


def test_it_stops_though_nobody_reads_its_log(slave, make_gateway, cleanup):
    gateway = make_gateway(site(slave.port))
    reader, writer = os.pipe()
    for end in reader, writer:
        cleanup.callback(os.close, end)
    os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)))
    run = cleanup.enter_context(subprocess.Popen(gateway.command, stderr=writer, env=gateway.command_env))
    cleanup.callback(run.kill)
    slave.wait_requests(1)
    run.terminate()
    assert run.wait(timeout=60) == 0


def test_a_reload_changes_one_segment_and_leaves_the_other_running(slave, tmp_path, cleanup, start_gateway):
    other = cleanup.enter_context(Slave(tmp_path / "other")).add(2, holding=DW).add(3, holding=DW)

    def config(name, address):
        whole = site(slave.port)
        whole["segments"].append({"name": "cellar", "port": other.port, "devices": [
            {"name": name, "profile": "greystone-dw", "address": address}]})
        return whole

    gateway = start_gateway(config("old", 2))
    gateway.wait_metric("multidrop_polls_total", lambda polls: polls >= 20, device="outside")
    gateway.reload(config("new", 3))
    metrics = gateway.metrics()
    assert metrics.value("multidrop_polls_total", device="outside") >= 20
    assert metrics.values("multidrop_device_up", device="old") == []
    gateway.wait_metric(TEMPERATURE, 21.5, device="new", point="temperature")
    gateway.wait_log("reloaded")
    assert len(gateway.log_lines("segment bus: ")) == 1
    assert len(gateway.log_lines("segment cellar: ")) == 2


def test_a_bad_file_leaves_the_running_configuration_in_force(slave, start_gateway):
    gateway = start_gateway(site(slave.port))
    gateway.reload(site(slave.port, {"name": "outside", "profile": "greystone-dw", "adress": 1}))
    gateway.wait_log(r"multidrop.yaml:\d+: .*adress")
    gateway.wait_log("the running configuration stays in force")
    slave.set(1, 0, 222)
    gateway.wait_metric(TEMPERATURE, 22.2, point="temperature")
    assert gateway.metrics().value("multidrop_last_reload_successful") == 0


def test_a_reload_that_cannot_listen_changes_nothing(slave, start_gateway):
    gateway = start_gateway(site(slave.port))
    with socket.create_server(("127.0.0.1", gateway.mirror_port)):
        gateway.reload(site(slave.port, {"name": "renamed", "profile": "greystone-dw", "address": 1},
                            http={"listen": f"127.0.0.1:{free_port()}"}, mirror={}))
    gateway.wait_log("not reloaded")
    gateway.wait_metric("multidrop_device_up", 1, device="outside")


def test_a_reload_can_add_and_remove_outputs(slave, broker, mqtt, start_gateway):
    gateway = start_gateway(site(slave.port))
    gateway.reload(site(slave.port, mqtt={"url": broker.url}, mirror={}))
    mqtt.wait_value("outside/temperature", "21.5")
    socket.create_connection(("127.0.0.1", gateway.mirror_port)).close()
    gateway.reload(site(slave.port))
    mqtt.wait_value("status", "offline")
    with socket.socket() as client:
        assert client.connect_ex(("127.0.0.1", gateway.mirror_port)) != 0
