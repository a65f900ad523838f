"""The role, over SSH to booted machines."""

import json
import os
import re
import shlex

import pytest

from harness.broker import Broker
from harness.gateway import CHECKOUT, multidrop
from harness.machine import run
from harness.subscriber import Subscriber

ANSIBLE = CHECKOUT / "deploy/ansible"
PROFILE = "points:\n  - {name: warmth, register: 0, type: int16, scale: 0.1, unit: °C}\n"
SEGMENTS = """\
- name: bus
  port: /run/bus/port
  devices: [{name: outside, profile: greystone-dw, address: 1}]
"""


def play(folder, hosts, shared, *options, check=True):
    inventory = folder / "inventory.json"
    inventory.write_text(json.dumps({"gateways": {"hosts": hosts, "vars": shared}}))
    return run("ansible-playbook", "--inventory", inventory, ANSIBLE / "site.yml", *options, check=check,
               timeout=900, env={**os.environ, "ANSIBLE_HOME": str(folder), "ANSIBLE_PIPELINING": "1",
                                 "ANSIBLE_SSH_ARGS": "-F none -o ControlMaster=auto -o ControlPersist=10s"})


def recap(done, counter):
    counts = re.findall(rf"^(\S+) +: .*\b{counter}=(\d+)", done.stdout, re.M)
    return {host: int(count) for host, count in counts}


def reach(machine, key):
    """A host's variables for SSH to a server that is started inside it for each connection."""
    machine.write("/root/.ssh/authorized_keys", key.with_suffix(".pub").read_text())
    machine.run("mkdir -p /run/sshd")
    server = shlex.join([*machine.entry, "/usr/sbin/sshd", "-i"])
    return {"ansible_user": "root", "ansible_ssh_private_key_file": str(key),
            "ansible_python_interpreter": "/usr/bin/python3",
            "ansible_ssh_common_args": f"-o {shlex.quote(f'ProxyCommand={server}')} "
                                       "-o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null"}


def test_the_role_installs_then_changes_nothing_then_reloads_only_what_is_valid(boot, tmp_path, cleanup):
    run("mosquitto_passwd", "-c", "-b", tmp_path / "passwords", "gateway", "open sesame")
    broker = Broker(tmp_path / "broker", f"listener 1883 127.0.0.1\npassword_file {tmp_path}/passwords")
    mqtt = cleanup.enter_context(Subscriber(cleanup.enter_context(broker).start().port, prefix="multidrop"))
    run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / "key")
    (tmp_path / "files/profiles").mkdir(parents=True)
    (tmp_path / "files/profiles/own.yaml").write_text(PROFILE)

    machines = {name: boot(name) for name in ("north", "south")}
    # The machines share a network, so each needs a port of its own.
    hosts = {name: {**reach(machine, tmp_path / "key"), "multidrop_http": {"listen": f"127.0.0.1:{port}"}}
             for port, (name, machine) in enumerate(machines.items(), 9485)}
    hosts["north"]["multidrop_segments"] = SEGMENTS
    hosts["south"].update(multidrop_files=str(tmp_path / "files"), multidrop_segments=[
        {"name": "bus", "port": "/run/bus/port",
         "devices": [{"name": "tank", "profile": "own", "address": 1}]}])
    shared = {"multidrop_update_cache": False, "multidrop_mqtt_password": "open sesame",
              "multidrop_mqtt": {"url": "mqtt://127.0.0.1:1883", "username": "gateway"}}

    assert "sesame" not in play(tmp_path, hosts, shared, "--diff").stdout
    machines["north"].plug(temperature=10)
    machines["south"].plug(temperature=20)
    mqtt.wait_value("north/outside/temperature", "10.0")
    mqtt.wait_value("south/tank/warmth", "20.0")
    processes = [machine.show("MainPID") for machine in machines.values()]
    assert machines["north"].show("UnitFileState") == "enabled"

    assert recap(play(tmp_path, hosts, shared), "changed") == {"north": 0, "south": 0}

    shared["multidrop_settings"] = {"units": "imperial"}
    (tmp_path / "files/profiles/own.yaml").write_text(PROFILE.replace("int16", "int17"))
    done = play(tmp_path, hosts, shared, check=False)
    assert recap(done, "failed") == {"north": 0, "south": 1} and "own.yaml:2:" in done.stdout
    mqtt.wait_value("north/outside/temperature", "50.0")
    assert machines["south"].run("grep -r -e imperial -e int17 /etc/multidrop", check=False).returncode == 1
    assert [machine.show("MainPID") for machine in machines.values()] == processes


@pytest.mark.quick
@pytest.mark.parametrize("hosts, shared, reason", [
    (["box.north.example", "box.south.example"], {}, "would also be called box"),
    (["north", "south"], {"multidrop_mqtt": {"client_id": "gateway"}}, "must hold the gateway's name")])
def test_gateways_that_would_clash_are_refused(network, tmp_path, hosts, shared, reason):
    shared = {**shared, "multidrop_segments": SEGMENTS, "ansible_host": "127.0.0.1"}
    done = play(tmp_path, {host: {} for host in hosts}, shared, "--limit", hosts[0], check=False)
    assert recap(done, "failed") == {hosts[0]: 1} and reason in done.stdout


@pytest.mark.quick
def test_the_example_inventory_gives_valid_configurations(tmp_path):
    role = ANSIBLE / "roles/multidrop"
    (tmp_path / "multidrop.mqtt-password").write_text("secret")
    (tmp_path / "render.json").write_text(json.dumps([{
        "hosts": "gateways", "gather_facts": False, "roles": [{"role": str(role), "tags": "never"}],
        "tasks": [{"template": {"src": str(role / "templates/multidrop.yaml.j2"),
                                "dest": f"{tmp_path}/{{{{ inventory_hostname }}}}.yaml"}}]}]))
    run("ansible-playbook", "--inventory", ANSIBLE / "example/inventory.yml", "--connection=local",
        "--extra-vars=ansible_python_interpreter=/usr/bin/python3", tmp_path / "render.json")
    for name in ("plant-room", "east-wing"):
        done = multidrop("check", "--config", tmp_path / f"{name}.yaml",
                         env={"CREDENTIALS_DIRECTORY": str(tmp_path)})
        assert f"is valid: gateway {name}," in done.stdout, done.stderr
