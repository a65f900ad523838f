"""The files in deploy/prometheus and deploy/grafana, against a real Prometheus that scrapes the demo."""

import json
import re
import shutil
import subprocess
import urllib.parse
import urllib.request

import pytest
import yaml

from harness.gateway import BINARY, CHECKOUT
from harness.ports import free_port, is_listening
from harness.waiting import TIMEOUT, wait_until

PROMETHEUS = CHECKOUT / "deploy/prometheus"
DASHBOARD = json.loads((CHECKOUT / "deploy/grafana/dashboards/multidrop.json").read_text())
ALERTS = yaml.safe_load((PROMETHEUS / "alerts.yml").read_text())["groups"][0]["rules"]


def fetch(port, path, **parameters):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    url = f"http://127.0.0.1:{port}{path}?{urllib.parse.urlencode(parameters)}"
    with opener.open(url, timeout=TIMEOUT) as response:
        return json.load(response)


def is_ready(port):
    try:
        return fetch(port, "/api/v1/query", query="up")["data"]["result"]
    except OSError:
        return False


@pytest.fixture
def query(tmp_path, cleanup):
    """Asks a Prometheus that has our configuration, but scrapes faster and knows the demo by two names."""
    def start(*command):
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        cleanup.callback(process.wait, TIMEOUT)
        cleanup.callback(process.terminate)

    demo, port = free_port(), free_port()
    start(BINARY, "demo", f"--http-port={demo}", f"--mqtt-port={free_port()}", f"--mirror-port={free_port()}")
    wait_until(lambda: is_listening(demo), "the demo")

    folder = shutil.copytree(PROMETHEUS, tmp_path / "prometheus")
    config = yaml.safe_load((folder / "prometheus.yml").read_text())
    config["global"]["scrape_interval"] = "1s"
    (folder / "prometheus.yml").write_text(yaml.safe_dump(config))
    (folder / "gateways.yml").write_text(yaml.safe_dump(
        [{"targets": [f"127.0.0.1:{demo}"], "labels": {"instance": name}} for name in ("north", "south")]))
    start("prometheus", f"--config.file={folder}/prometheus.yml", f"--storage.tsdb.path={folder}/data",
          f"--web.listen-address=127.0.0.1:{port}", "--log.level=warn")
    wait_until(lambda: is_ready(port), "the first scrape", timeout=2 * TIMEOUT, interval=0.2)

    def ask(expression):
        result = fetch(port, "/api/v1/query", query=expression)["data"]["result"]
        return [series["metric"] for series in result if series["value"][1] != "NaN"]

    return lambda expression: wait_until(lambda: ask(expression), f"data for {expression}", interval=0.2)


def expand(expression, variables):
    return re.sub(r"\$(\w+)", lambda match: {"__rate_interval": "1m", **variables}[match[1]], expression)


def options_of(variable, variables, query):
    """What Grafana would offer for a variable."""
    text = expand(variable["query"], variables)
    if match := re.fullmatch(r"label_values\((.+), (\w+)\)", text):
        return {labels[match[2]] for labels in query(match[1])}
    found = query(re.fullmatch(r"query_result\((.+)\)", text)[1])
    return {re.match(variable["regex"].strip("/"), labels["__name__"])[1] for labels in found}


def test_every_query_of_the_dashboard_and_the_alerts_finds_its_series(query):
    query("sum(multidrop_polls_total > bool 0) == 2 * 6")
    chosen, options = {}, {}
    for variable in DASHBOARD["templating"]["list"]:
        if variable["type"] == "query":
            name = variable["name"]
            options[name] = options_of(variable, chosen, query)
            chosen[name] = variable.get("allValue") or f"({'|'.join(options[name])})"
    assert options["gateway"] == {"north", "south"} and "kiln" in options["device"]
    assert "velocity_meters_per_second" in options["reading"]
    assert "pressure_pascals" not in options["reading"], "the demo has it only as a setting"

    expressions = [target["expr"] for panel in DASHBOARD["panels"] for target in panel.get("targets", [])]
    assert len(expressions) > 20
    for expression in expressions:
        query(expand(expression, chosen))
        one = query(expand(expression, {**chosen, "gateway": "north", "segment": "simulated"}))
        assert {labels.get("instance", "north") for labels in one} == {"north"}, expression
        if "$device" in expression:
            one = query(expand(expression, {**chosen, "device": "(lobby|duct)"}))
            assert {labels.get("device", "duct") for labels in one} <= {"lobby", "duct"}, expression

    for name in {name for rule in ALERTS for name in re.findall(r"multidrop_\w+", rule["expr"])}:
        query(name)


def test_the_configuration_is_valid_and_each_alert_fires_only_when_it_should():
    subprocess.run(["promtool", "check", "config", "prometheus.yml"], cwd=PROMETHEUS, check=True)
    subprocess.run(["promtool", "test", "rules", "alerts_test.yml"], cwd=PROMETHEUS, check=True)
    tests = (PROMETHEUS / "alerts_test.yml").read_text()
    assert [rule["alert"] for rule in ALERTS if rule["alert"] not in tests] == []
