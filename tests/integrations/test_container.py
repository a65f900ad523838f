"""The image under podman, and the Compose files as far as that goes without a Docker engine."""

import json
import os
import shlex
import shutil
import urllib.request
import uuid

import pytest
import yaml

from harness.gateway import CHECKOUT
from harness.machine import run
from harness.simulator import Simulator
from harness.waiting import wait_until

DOCKER = CHECKOUT / "docker"
PODMAN = ["podman", "--runtime=runc", "--cgroup-manager=cgroupfs"]
# podman's defaults are higher than some hosts allow.
LIMITS = ["--ulimit=nofile=1024:1024", "--ulimit=nproc=1024:1024"]
SITE = {"GATEWAY": "test", "MQTT_URL": "mqtt://broker.example"}
USER = 9485


def services(folder, **variables):
    """As Compose reads them."""
    done = run("docker-compose", "--file", folder / "compose.yaml", "config",
               env={"PATH": os.environ["PATH"], **variables})
    return yaml.safe_load(done.stdout)["services"]


@pytest.fixture(scope="module")
def image(bare_root):
    base, name = f"localhost/multidrop-test-base:{bare_root.name}", "localhost/multidrop-test"
    if run(*PODMAN, "image", "exists", base, check=False).returncode != 0:
        run("bash", "-eo", "pipefail", "-c",
            f"tar --create --directory {bare_root} . | {shlex.join(PODMAN)} import - {base}")
    ccache = run("ccache", "--get-config", "cache_dir").stdout.strip()
    # The OCI format has no health check.
    run(*PODMAN, "build", "--format=docker", "--layers", "--network=host", *LIMITS, f"--tag={name}",
        f"--build-arg=BASE={base}", f"--build-arg=JOBS={os.environ.get('JOBS', '')}",
        f"--volume={ccache}:/root/.cache/ccache", f"--file={DOCKER}/Dockerfile", CHECKOUT, timeout=3600)
    return name


@pytest.fixture
def start(image, network, cleanup):
    """Runs a Compose service on the test's network, and returns a function for podman's commands on it."""
    def start_service(service):
        name = f"multidrop-test-{uuid.uuid4().hex}"
        options = [f"--env={key}={value}" for key, value in service.get("environment", {}).items()]
        options += [f"--volume={volume}" for volume in service["volumes"] if volume.startswith("/")]
        for key in ("group_add", "cap_drop", "security_opt"):
            options += [f"--{key.replace('_', '-')}={value}" for value in service.get(key, [])]
        if service.get("read_only"):
            options += ["--read-only", "--read-only-tmpfs=false"]
        if "entrypoint" in service:
            options += [f"--entrypoint={json.dumps(service['entrypoint'])}"]

        def podman(*command, then=(), check=True):
            return run(*PODMAN, *command, name, *then, check=check)

        cleanup.callback(podman, "rm", "--force", "--time=0", "--volumes", "--ignore")
        run(*PODMAN, "run", "--detach", f"--name={name}", "--network=host", *LIMITS, *options, image)
        cleanup.callback(lambda: print(podman("logs").stdout))
        return podman

    return start_service


def healthy(podman):
    return podman("healthcheck", "run", check=False).returncode == 0


def metrics_from_outside():
    """Not by 127.0.0.1, which a published port does not lead to either."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open("http://127.0.0.2:9485/metrics") as response:
        return response.read().decode()


@pytest.fixture
def gateway(start, broker, tmp_path, cleanup):
    """The service of compose.yaml, on a simulated sensor."""
    bus = cleanup.enter_context(
        Simulator(tmp_path / "bus", "greystone-dw@1,temperature=21.5", faults=["freeze"]))
    port = os.path.realpath(bus.port)
    os.chown(port, 0, 20)
    os.chmod(port, 0o660)
    folder = shutil.copytree(DOCKER, tmp_path / "docker")
    config = folder / "config/multidrop.yaml"
    config.write_text(config.read_text().replace("mqtt:\n", "mqtt:\n  telemetry_interval: 0s\n"))
    run("systemd-tmpfiles", "--create", f"--root={tmp_path}", DOCKER / "multidrop-container.conf")

    service = services(folder, GATEWAY="test", MQTT_URL=broker.url, SERIAL_PORT=port,
                       RUNTIME_FOLDER=str(tmp_path / "run/multidrop-container"))["multidrop"]
    # A pty works only on its own file system, so it is mounted where a real port's node would be copied.
    service["volumes"] += service["devices"]
    return start(service)


def test_it_publishes_as_an_unprivileged_first_process_and_stops_cleanly(gateway, mqtt):
    mqtt.wait_value("outside/temperature", "21.5")
    status = gateway("exec", then=["cat", "/proc/1/status"]).stdout
    assert "Name:\tmultidrop" in status and f"Uid:\t{USER}\t" in status
    assert 'point="temperature"} 21.5' in metrics_from_outside()

    gateway("stop", "--time=30")
    assert gateway("inspect", "--format={{.State.ExitCode}}").stdout.strip() == "0"
    assert "outbox" not in gateway("logs").stdout
    mqtt.wait_value("status", "offline")


def test_the_health_check_fails_while_the_daemon_is_frozen(gateway):
    wait_until(lambda: healthy(gateway), "a healthy container")
    gateway("kill", "--signal=STOP")
    assert not healthy(gateway)
    gateway("kill", "--signal=CONT")
    assert healthy(gateway)


def test_telemetry_has_no_gap_after_a_kill(gateway, mqtt):
    mqtt.wait_messages("outside/telemetry", 2)
    gateway("stop", "--time=0")
    assert gateway("inspect", "--format={{.State.ExitCode}}").stdout.strip() == "137"
    gateway("start")
    heard = mqtt.wait_messages("outside/telemetry", len(mqtt.messages("outside/telemetry")) + 2)
    numbers = {message.json["seq"] for message in heard}
    assert len(numbers) == max(numbers) - min(numbers) + 1


def test_the_image_adds_little_to_its_base(image, bare_root):
    def size(name):
        return int(run(*PODMAN, "image", "inspect", "--format={{.Size}}", name).stdout)

    assert size(image) - size(f"localhost/multidrop-test-base:{bare_root.name}") < 40e6


def test_the_demo_service_publishes_every_instrument(start, broker, mqtt):
    service = services(DOCKER / "demo")["multidrop"]
    service["environment"]["MQTT_URL"] = broker.url
    podman = start(service)
    for device in ("office", "outside", "lobby", "duct", "chamber", "kiln"):
        mqtt.wait_value(f"/multidrop/demo/{device}/availability", "online")
    assert healthy(podman) and "multidrop_device_up" in metrics_from_outside()


@pytest.mark.quick
@pytest.mark.parametrize("folder", [DOCKER, DOCKER / "demo"], ids=["gateway", "demo"])
def test_a_compose_file_is_valid_names_files_that_exist_and_publishes_on_loopback(folder):
    for service in services(folder, **SITE).values():
        sources = [volume.split(":")[0] for volume in service.get("volumes", [])]
        if "build" in service:
            sources.append(os.path.join(service["build"]["context"], service["build"]["dockerfile"]))
        assert all(os.path.exists(source) for source in sources if source.startswith(str(CHECKOUT)))
        assert all(port.startswith("127.0.0.1:") for port in service["ports"])


@pytest.mark.quick
def test_the_demo_services_have_the_names_by_which_they_look_for_each_other():
    demo = services(DOCKER / "demo")
    targets, sources = (yaml.safe_load((CHECKOUT / "deploy" / name).read_text()) for name in
                        ("prometheus/gateways.yml", "grafana/provisioning/datasources/prometheus.yml"))
    for address in (targets[0]["targets"][0], sources["datasources"][0]["url"],
                    demo["multidrop"]["environment"]["MQTT_URL"]):
        name, port = address.split("//")[-1].split(":")
        assert any(published.endswith(f":{port}/tcp") for published in demo[name]["ports"])
