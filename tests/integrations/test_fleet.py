"""Twenty gateways, with the same segment and device, on one broker and one Prometheus."""

import json
import re
import subprocess
import urllib.parse
import urllib.request

import pytest
import yaml

from harness.gateway import CHECKOUT, site
from harness.machine import run
from harness.ports import free_port
from harness.simulator import Simulator
from harness.subscriber import retained
from harness.waiting import TIMEOUT, wait_until

pytestmark = pytest.mark.quick

# The first few would be one name if case, punctuation, accents or the end of a long name were dropped.
NAMES = ["plant-room", "plant_room", "Plant-Room", "plant room", "plant.room", "café", "cafe", "cafè",
         "north-wing-second-floor-riser-1", "north-wing-second-floor-riser-2",
         *(f"floor{number}" for number in range(10))]
TEMPERATURES = {name: 10.5 + index for index, name in enumerate(NAMES)}


def write_targets(gateways, folder):
    """By the playbook that does it for a real fleet."""
    hosts = {f"host{index}": {"ansible_host": "127.0.0.1", "multidrop_gateway": name,
                              "multidrop_http": gateway.config["http"]}
             for index, (name, gateway) in enumerate(gateways.items())}
    monitor = {"ansible_connection": "local", "ansible_python_interpreter": "/usr/bin/python3",
               "multidrop_targets_file": str(folder / "gateways.yml")}
    inventory = folder / "inventory.json"
    inventory.write_text(
        json.dumps({"gateways": {"hosts": hosts}, "prometheus": {"hosts": {"here": monitor}}}))
    run("ansible-playbook", "--inventory", inventory, CHECKOUT / "deploy/ansible/prometheus.yml")


def start_prometheus(folder, cleanup):
    """Returns a function from a query to its (instance, value) pairs."""
    config = yaml.safe_load((CHECKOUT / "deploy/prometheus/prometheus.yml").read_text())
    config["global"]["scrape_interval"] = "2s"
    (folder / "prometheus.yml").write_text(yaml.safe_dump({**config, "rule_files": []}))
    address = f"127.0.0.1:{free_port()}"
    process = subprocess.Popen(["prometheus", f"--config.file={folder}/prometheus.yml", "--log.level=warn",
                                f"--storage.tsdb.path={folder}/data", f"--web.listen-address={address}"])
    cleanup.callback(process.wait, TIMEOUT)
    cleanup.callback(process.terminate)

    def ask(query):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(f"http://{address}/api/v1/query?query={urllib.parse.quote(query)}") as response:
                result = json.load(response)["data"]["result"]
        except OSError:
            return []
        return sorted((series["metric"]["instance"], float(series["value"][1])) for series in result)

    return ask


def test_twenty_gateways_share_no_client_id_topic_entity_or_series(broker, mqtt, start_gateway, tmp_path,
                                                                   cleanup):
    buses, gateways = {}, {}
    for index, name in enumerate(NAMES):
        buses[name] = cleanup.enter_context(Simulator(
            tmp_path / f"bus{index}", f"greystone-dw@1,temperature={TEMPERATURES[name]}", faults=["freeze"]))
        gateways[name] = start_gateway(
            site(buses[name].port, poll="1s", gateway=name, mqtt={"url": broker.url}))
    for name in NAMES:
        mqtt.wait_value(f"/multidrop/{name}/outside/temperature", str(TEMPERATURES[name]))

    write_targets(gateways, tmp_path)
    ask = start_prometheus(tmp_path, cleanup)
    query = 'multidrop_temperature_celsius{point="temperature"}'
    wait_until(lambda: ask(query) == sorted(TEMPERATURES.items()), lambda: f"twenty series: {ask(query)}",
               timeout=90, interval=0.5)

    assert mqtt.command("/multidrop/plant_room/outside/altitude", "152.4")["ok"]
    assert [name for name, bus in buses.items() if bus.writes()] == ["plant_room"]

    clients = re.findall(r"New client connected from \S+ as (multidrop.*) \(", broker.log)
    assert len(set(clients)) == len(NAMES)
    assert all(mqtt.values(f"/multidrop/{name}/status") == ["online"] for name in NAMES)

    # One for each gateway and one for its sensor.
    discoveries = [json.loads(text) for text in retained(broker.port, "homeassistant/#").values()]
    assert len({each["device"]["identifiers"][0] for each in discoveries}) == 2 * len(NAMES)
    entities = [entity["unique_id"] for each in discoveries for entity in each["components"].values()]
    assert len(set(entities)) == len(entities) > 10 * len(NAMES)
