"""Set-commands from MQTT, to pymodbus."""

import pytest

from harness.gateway import site
from harness.waiting import wait_until

PRESSURE = 7
TANK = {"name": "tank", "address": 2, "points": [
    {"name": "limit", "register": 0, "access": "write"},
    {"name": "level", "register": 1},
    {"name": "pump", "register": 2, "type": "bool", "access": "write"}]}
OUTSIDE = {"name": "outside", "profile": "greystone-dw", "address": 1}


@pytest.fixture
def gateway(broker, slave, make_gateway):
    slave.add(2, holding=[5, 6, 0])
    return make_gateway(site(slave.port, OUTSIDE, TANK, mqtt={"url": broker.url}))


def start(gateway, mqtt):
    gateway.start()
    for topic in ("status", "outside/availability", "tank/availability"):
        mqtt.wait_value(topic, "online")


def test_a_command_changes_the_device_and_is_answered_once_and_logged(gateway, mqtt, slave):
    start(gateway, mqtt)
    assert mqtt.command("outside/temperature_offset", "3.5") == {"ok": True, "value": 3.5}
    assert mqtt.value("outside/temperature_offset") == "3.5"
    assert mqtt.command("outside/display_mode", "dewpoint") == {"ok": True, "value": "dewpoint"}
    assert mqtt.command("tank/pump", "ON") == {"ok": True, "value": "ON"}
    assert (slave.get(1, 5), slave.get(1, 9), slave.get(2, 2)) == (0x0023, 2, 1)
    assert len(slave.writes) == len(mqtt.messages("+/+/result")) == 3
    gateway.wait_log("temperature_offset.*3.5.*from MQTT")


def test_a_bad_command_reaches_no_wire_and_its_result_says_why(gateway, mqtt, slave):
    start(gateway, mqtt)
    cases = [("tank/limit", "-2", "0 to 65535"), ("tank/limit", "70000", "0 to 65535"),
             ("tank/limit", "nan", "not a number"), ("tank/limit", "1e999", "not a number"),
             ("tank/limit", "warm", "not a number"), ("tank/limit", b'"\xff\0', "not a number"),
             ("tank/limit", "", "empty"), ("tank/limit", "1" * 1_000_000, "too long"),
             ("outside/temperature_offset", "0.3", "steps of 0.5"), ("tank/level", "1", "read-only"),
             ("tank/colour", "1", "colour"), ("cellar/limit", "1", "no device")]
    for point, payload, reason in cases:
        result = mqtt.command(point, payload)
        assert result["ok"] is False and reason in result["error"], (point, payload[:20], result)
    assert slave.writes == []
    assert len(mqtt.messages("+/+/result")) == len(cases)


def test_a_retained_command_is_never_executed(gateway, broker, mqtt, slave):
    mqtt.publish("outside/pressure/set", "900", retain=True)
    start(gateway, mqtt)
    mqtt.wait_messages("outside/pressure/result", 1)
    mqtt.publish("outside/pressure/set", "901", retain=True)
    mqtt.wait_messages("outside/pressure/result", 2)
    # Taking over its client id makes the gateway connect again, now with the device online.
    mqtt.displace("multidrop-test")
    results = mqtt.wait_messages("outside/pressure/result", 3)
    assert all("retained" in result.json["error"] for result in results)
    mqtt.publish("outside/pressure/set", "", retain=True)
    assert mqtt.command("tank/limit", "7")["ok"]
    assert len(slave.writes) == 1 and len(mqtt.messages("outside/pressure/result")) == 3


def test_a_command_sent_while_the_gateway_is_away_never_fires(gateway, mqtt, slave):
    start(gateway, mqtt)
    gateway.kill()
    mqtt.wait_value("status", "offline")
    mqtt.publish("outside/pressure/set", "900")
    start(gateway, mqtt)
    assert mqtt.command("tank/limit", "7")["ok"]
    assert slave.get(1, PRESSURE) == 1013 and not mqtt.messages("outside/pressure/result")


def test_every_command_of_a_flood_is_answered_and_the_newest_wins(gateway, mqtt, slave):
    start(gateway, mqtt)
    for value in range(1, 501):
        mqtt.publish("tank/limit/set", str(value), qos=0)
    results = mqtt.wait_messages("tank/limit/result", 500)
    assert len(results) == 500 and {"ok": True, "value": 500} in [result.json for result in results]
    wait_until(lambda: slave.get(2, 0) == 500, "the newest value")


def test_writes_can_be_switched_off_for_a_device_or_the_gateway(gateway, mqtt, slave):
    gateway.configure(site(slave.port, OUTSIDE, {**TANK, "writes": False}, mqtt=gateway.config["mqtt"]))
    start(gateway, mqtt)
    assert "switched off" in mqtt.command("tank/limit", "7")["error"]
    assert mqtt.command("outside/pressure", "900")["ok"]
    gateway.reload({**gateway.config, "writes": False})
    assert "switched off" in mqtt.command("outside/pressure", "901")["error"]
    assert len(slave.writes) == 1
