"""Controls, classes and the energy dashboard in the real Home Assistant, with pymodbus as the devices.

One start of each version serves all of these tests. After each test its log must hold no warning.
"""

import contextlib
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

from harness.broker import Broker
from harness.gateway import Gateway, site
from harness.machine import private_network
from harness.slave import Slave
from harness.subscriber import Subscriber, retained
from harness.waiting import wait_until
from home_assistant.environment import VERSIONS, Environment
from home_assistant.process import HomeAssistant

PLANT = yaml.safe_load((Path(__file__).parent / "home_assistant/controls.yaml").read_text())
PLANT_REGISTERS = [195, 210, 30, 0x55, 1, 0, 0, 45, 0, 250, 0, 0, 0, 20, 0, 0, 0, 0, 0, 0, 1, 500]
# From the NTRC's manual: 21.5 °C, 40 %RH, and a set-point of 22 °C between 18 and 24, in half degrees.
LOBBY = {"name": "lobby", "profile": "greystone-ntrc", "address": 3, "settings_poll": "1s"}
LOBBY_REGISTERS = [0, 215, 40, 0, 0, 220, 10, 10, 180, 240, 1, 0, 2, 0, 0, 0, 0, 1]
# From the iTH's manual: set-points of 55 %RH and 30 °C, and readings of 48.5 %RH and 24.5 °C.
CHAMBER = {"name": "chamber", "profile": "newport-ith", "address": 4, "poll": "2s"}
CHAMBER_REGISTERS = {**dict.fromkeys([1, 2, 5, *range(8, 0x2B)], 0), 1: 550, 2: 300, 0x21: 4, 0x26: 42,
                     0x27: 485, 0x28: 245}


def config(rig, *devices, **sections):
    return site(rig.slave.port, *(devices or (PLANT, LOBBY, CHAMBER)), poll="300ms",
                mqtt={"url": rig.broker.url}, **sections)


@pytest.fixture(scope="module", params=VERSIONS)
def whole_rig(request, tmp_path_factory):
    environment = Environment(request.param)
    folder = tmp_path_factory.mktemp("controls")
    with private_network(), contextlib.ExitStack() as stack:
        rig = SimpleNamespace()
        rig.broker = stack.enter_context(Broker(folder / "broker")).start()
        rig.slave = stack.enter_context(Slave(folder / "slave"))
        rig.slave.add(1, holding=PLANT_REGISTERS, coil=[0, 0, 0]).add(2, holding=[7])
        rig.slave.add(3, holding=LOBBY_REGISTERS).add(4, holding=CHAMBER_REGISTERS)
        rig.home = stack.enter_context(HomeAssistant(environment, rig.broker.port, ["recorder", "energy"]))
        rig.home.entities()
        rig.gateway = stack.enter_context(Gateway(folder / "gateway", config(rig))).start()
        wait_until(lambda: rig.home.entities().get("plant/cover-gate", {}).get("state") == "closed",
                   lambda: f"the first entities\n{rig.home.warnings}", 120, 0.5)
        yield rig


@pytest.fixture
def rig(whole_rig):
    yield whole_rig
    print(whole_rig.gateway.log[-4000:])
    warnings = whole_rig.home.take_warnings()
    assert not warnings, "\n".join(warnings)


def operate(rig, entity, service, writes, shows, **data):
    """Calls a service, which must make exactly these writes: (function, address, value)."""
    before = len(rig.slave.writes)
    rig.home.call(entity, service, **data)
    wait_until(lambda: len(rig.slave.writes) >= before + len(writes), f"the writes of {service} on {entity}")
    rig.home.wait(entity, **shows)
    assert [(each.function_code, each.address, each.value) for each in rig.slave.writes[before:]] == writes


def warnings_but_for_fahrenheit(rig):
    """Version 2024.11 compares a number in °F with limits that it has converted. The docs warn of this."""
    return [line for line in rig.home.take_warnings() if "Invalid value for number." not in line]


def test_the_ntrc_and_the_ith_are_thermostats(rig):
    lobby, chamber = "lobby/climate-thermostat", "chamber/climate-thermostat"
    rig.home.wait(lobby, state="auto", current_temperature=21.5, temperature=22, current_humidity=40,
                  min_temp=18, max_temp=24, target_temp_step=0.5)
    operate(rig, lobby, "set_temperature", [(6, 5, 235)], {"temperature": 23.5}, temperature=23.5)
    rig.slave.set(3, 9, 300)
    rig.slave.set(3, 5, 290)
    rig.home.wait(lobby, temperature=29, max_temp=30)
    rig.home.wait("lobby/setpoint", platform="number", state="29.0")

    rig.home.wait(chamber, state="auto", current_temperature=24.5, temperature=30, current_humidity=48.5,
                  humidity=55)
    operate(rig, chamber, "set_temperature", [(6, 2, 0xFFC9)], {"temperature": -5.5}, temperature=-5.5)
    operate(rig, chamber, "set_humidity", [(6, 1, 600)], {"humidity": 60}, humidity=60)


def test_a_climate_with_a_switch_and_a_mode(rig):
    room = "plant/climate-room"
    rig.home.wait(room, state="off", hvac_modes=["off", "heat", "cool", "fan_only"], hvac_action="idle",
                  max_temp=30)
    operate(rig, room, "set_hvac_mode", [(6, 3, 0xAA), (6, 4, 3)], {"state": "fan_only"},
            hvac_mode="fan_only")
    operate(rig, room, "set_hvac_mode", [(6, 3, 0x55)], {"state": "off"}, hvac_mode="off")
    operate(rig, room, "turn_on", [(6, 3, 0xAA)], {"state": "fan_only"})
    low = 'it\'s "low" }} {{ 1 }}'
    operate(rig, room, "set_fan_mode", [(6, 5, 1)], {"fan_mode": low}, fan_mode=low)
    operate(rig, room, "set_preset_mode", [(6, 8, 1)], {"preset_mode": "eco"}, preset_mode="eco")
    operate(rig, room, "set_preset_mode", [(6, 8, 0)], {"preset_mode": "none"}, preset_mode="none")
    rig.slave.set(1, 0, -15, 180, 30, 0xAA, 1, 2, 1)
    rig.home.wait(room, state="heat", current_temperature=-1.5, temperature=18, fan_mode="NONE",
                  hvac_action="heating")
    rig.home.wait("plant/blower", state="(NONE)")
    rig.slave.set(1, 0, 0x8000, 180, 30, 0xAA, 4, 9, 2)
    rig.home.wait(room, state="unknown", current_temperature=None, fan_mode=None)
    rig.slave.set(1, 0, 195, 180, 30, 0x55)
    rig.home.wait(room, state="off", current_temperature=19.5)


def test_a_command_for_switch_and_mode_has_one_result_and_a_bad_one_writes_nothing(rig):
    with Subscriber(rig.broker.port) as mqtt:
        before = len(rig.slave.writes)
        assert mqtt.command("plant/room.mode", "dry") == {
            "ok": False, "error": "'dry' is not a mode that mode can be set to"}
        assert mqtt.command("plant/room.mode", "heat") == {"ok": True, "value": "Heating"}
        assert mqtt.command("plant/room.mode", "off") == {"ok": True, "value": "OFF"}
        assert len(rig.slave.writes) == before + 3
        assert len(mqtt.messages("plant/room.mode/result")) == 3


def test_a_climate_with_only_a_switch_or_only_a_mode(rig):
    floor, coil = "plant/climate-floor", "plant/climate-coil"
    operate(rig, floor, "set_hvac_mode", [(5, 2, True)], {"state": "auto", "hvac_action": "heating"},
            hvac_mode="auto")
    operate(rig, floor, "turn_off", [(5, 2, False)], {"state": "off", "hvac_action": "idle"})
    operate(rig, coil, "set_hvac_mode", [(6, 16, 2)], {"state": "cool"}, hvac_mode="cool")
    operate(rig, coil, "turn_off", [(6, 16, 0)], {"state": "off"})


def test_a_fan_with_a_switch_and_a_speed_that_cannot_be_zero(rig):
    fan = "plant/fan-extract"
    rig.home.wait(fan, state="off", percentage=50)
    operate(rig, fan, "turn_on", [(5, 0, True), (6, 9, 400)], {"state": "on", "percentage": 80},
            percentage=80)
    operate(rig, fan, "set_percentage", [(6, 9, 100)], {"percentage": 20}, percentage=5)
    operate(rig, fan, "set_percentage", [(5, 0, False)], {"state": "off"}, percentage=0)
    rig.slave.set(1, 0, 1, table="coil")
    rig.slave.set(1, 9, 520)
    rig.home.wait(fan, state="on", percentage=100)
    rig.slave.set(1, 9, 0xFFFF)
    rig.home.wait(fan, percentage=None)


def test_a_fan_with_only_a_speed(rig):
    hood, supply = "plant/fan-hood", "plant/fan-supply"
    operate(rig, hood, "turn_on", [(6, 10, 2)], {"state": "on", "percentage": 66})
    operate(rig, hood, "set_percentage", [(6, 10, 1)], {"percentage": 33}, percentage=33)
    operate(rig, hood, "turn_on", [(6, 10, 1)], {"percentage": 33})
    operate(rig, hood, "set_preset_mode", [(6, 10, 4)], {"state": "on", "preset_mode": "auto"},
            preset_mode="auto")
    operate(rig, hood, "turn_off", [(6, 10, 0)], {"state": "off", "percentage": 0, "preset_mode": None})
    operate(rig, supply, "set_percentage", [(6, 18, 57)], {"state": "on", "percentage": 57}, percentage=57)
    operate(rig, supply, "turn_off", [(6, 18, 0)], {"state": "off"})


def test_lights(rig):
    hall, desk = "plant/light-hall", "plant/light-desk"
    rig.home.wait(hall, state="off", id="light.front_hall")
    operate(rig, hall, "turn_on", [(6, 11, 502), (5, 1, True)], {"state": "on", "brightness": 128},
            brightness=128)
    rig.slave.set(1, 11, 1000)
    rig.home.wait(hall, brightness=255)
    operate(rig, hall, "turn_off", [(5, 1, False)], {"state": "off"})
    rig.slave.set(1, 11, 0xFFFF)
    rig.slave.set(1, 1, 1, table="coil")
    rig.home.wait(hall, state="on")
    operate(rig, desk, "turn_on", [(6, 12, 200)], {"state": "on", "brightness": 51}, brightness=51)
    operate(rig, desk, "turn_off", [(6, 12, 0)], {"state": "off"})
    operate(rig, desk, "turn_on", [(6, 12, 200)], {"state": "on", "brightness": 51})


def test_covers(rig):
    damper, gate = "plant/cover-damper", "plant/cover-gate"
    rig.home.wait(damper, state="closed", current_position=0, device_class="damper")
    operate(rig, damper, "set_cover_position", [(6, 13, 40)], {"state": "open", "current_position": 25},
            position=25)
    operate(rig, damper, "open_cover", [(6, 13, 100)], {"current_position": 100})
    operate(rig, damper, "close_cover", [(6, 13, 20)], {"state": "closed"})
    rig.slave.set(1, 13, 0xFFFF)
    rig.home.wait(damper, state="unknown")
    operate(rig, gate, "open_cover", [(6, 15, 7)], {"state": "closed"})
    rig.slave.set(1, 14, 2)
    operate(rig, gate, "stop_cover", [(6, 15, 9)], {"state": "opening"})


def test_the_keys_of_an_entity(rig):
    rig.home.wait("plant/water", id="sensor.garden_water", icon="mdi:water", state="66036")
    entities = rig.home.entities()
    assert entities["plant/pump"]["disabled"] and not entities["plant/hall"]["disabled"]
    assert "plant/level" not in entities
    rig.slave.set(1, 17, 7)
    names = next(point["flags"] for point in PLANT["points"] if point["name"] == "faults")
    rig.home.wait("plant/faults", state=", ".join(names)[:254] + "…")


def test_meters_pass_the_energy_dashboards_validation(rig):
    entities = rig.home.entities()
    sources = [{"type": kind, "stat_energy_from": entities[f"plant/{point}"]["id"]}
               for kind, point in [("water", "water"), ("gas", "gas"), ("solar", "energy"), ("water", "oil")]]
    assert rig.home.ask("energy_problems", sources) == [[], [], [], ["entity_unexpected_device_class"]]


def test_imperial_units_keep_a_set_point_true(rig):
    lobby = "lobby/climate-thermostat"
    rig.slave.set(3, 5, 200)
    rig.gateway.reload(config(rig, PLANT, {**LOBBY, "exclude": ["setpoint_min", "setpoint_max"],
                                           "points": [{"name": "setpoint",
                                                       "home_assistant": {"entity": False}}]},
                              units="imperial"))
    # Home Assistant itself stays metric, so it converts both ways.
    rig.home.wait(lobby, state="auto", temperature=20, current_temperature=21.5, target_temp_step=1)
    operate(rig, lobby, "set_temperature", [(6, 5, 225)], {"temperature": 22.5}, temperature=22.5)
    assert warnings_but_for_fahrenheit(rig) == []


def test_a_control_that_is_gone_disappears_with_its_topic(rig):
    assert "multidrop/test/plant/room.mode" in retained(rig.broker.port)
    rig.gateway.stop()
    rig.gateway.configure(config(rig, {**PLANT, "controls": PLANT["controls"][-1:]},
                                 {**LOBBY, "writes": False}))
    rig.gateway.start()
    wait_until(lambda: [name for name in rig.home.entities() if "-" in name] == ["plant/cover-gate"],
               lambda: f"one control among {list(rig.home.entities())}", interval=0.5)
    wait_until(lambda: "multidrop/test/plant/room.mode" not in retained(rig.broker.port), "its topic to go",
               interval=0.5)
    assert warnings_but_for_fahrenheit(rig) == []


def test_every_class_and_unit_of_this_version_can_be_given(rig):
    points = [{"name": f"{name}_{number}", "register": 0, "keep_unit": True,
               "home_assistant": {"device_class": name}, **({"unit": unit} if unit else {})}
              for name, takes in rig.home.ask("sensor_classes").items()
              for number, unit in enumerate(takes["units"])]
    assert len(points) > 150
    devices = rig.gateway.config["segments"][0]["devices"]
    rig.gateway.reload(config(rig, *devices, {"name": "classes", "address": 2, "points": points}))

    def shown():
        return {name: entity for name, entity in rig.home.entities().items()
                if name.startswith("classes/") and entity["state"] not in (None, "unknown", "unavailable")}

    wait_until(lambda: len(shown()) == len(points), lambda: f"every sensor\n{rig.home.warnings}", 120, 1)
    assert all(name.startswith(f"classes/{entity['device_class']}_") and entity["state_class"]
               for name, entity in shown().items())
