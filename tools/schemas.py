"""Writes the JSON Schemas in config/schemas, or in the folder that is given.

They share their definitions here, so that each file can stand alone: not every editor follows a $ref
into another file.
"""

import json
import sys
from pathlib import Path

Schema = dict[str, object]

VARIABLE = r".*\$\{.*"
QUANTITIES = ("value temperature temperature_difference relative_humidity ratio enthalpy pressure length "
              "velocity volume volume_flow normal_volume_flow voltage current power apparent_power "
              "reactive_power power_factor energy frequency duration concentration illuminance")
TYPES = ("bool int16 uint16 int32 uint32 int64 uint64 float32 float64 string "
         "hex8 hex16 hex24 packed24 decimal letter")


def ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def matching(pattern: str, *other_types: str) -> Schema:
    return {"type": [*other_types, "string"], "pattern": f"^({pattern}|{VARIABLE})$"}


def integer(low: int, high: int) -> Schema:
    return {**matching("[0-9]+|0[xX][0-9A-Fa-f]+|0b[01]+", "integer"), "minimum": low, "maximum": high}


def word(words: str, *numbers: int) -> Schema:
    return {"anyOf": [{"enum": [*words.split(), *numbers]}, ref("variable")]}


def listing(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def several(item: Schema) -> Schema:
    return {"anyOf": [item, listing(item)]}


def section(keys: dict[str, tuple[Schema, str]], required: str = "") -> Schema:
    # Draft 7 ignores whatever stands beside a $ref.
    properties = {key: dict({"allOf": [schema]} if "$ref" in schema else schema, description=text)
                  for key, (schema, text) in keys.items()}
    return {"type": "object" if required else ["object", "null"], "properties": properties,
            "patternProperties": {"^x-": True}, "additionalProperties": False,
            **({"required": required.split()} if required else {})}


TEXT, NAME, FLAG, NUMBER, DURATION = map(ref, ("text", "name", "flag", "number", "duration"))
COMMAND = matching("[A-Z][0-9A-Fa-f]{2}")
POLL: Schema = {"anyOf": [{"enum": ["auto", "max"]}, DURATION]}

VALUES: dict[str, Schema] = {
    "variable": {"type": "string", "pattern": VARIABLE},
    "text": {"type": ["string", "number"]},
    "name": {"type": ["string", "integer"], "pattern": "^[^/+#]+$"},
    "flag": matching("true|false|yes|no|on|off", "boolean"),
    "number": matching("[-+]?[0-9.][0-9A-Fa-fxX.+-]*", "number"),
    "duration": {"anyOf": [{"const": 0}, matching("[0-9.]+ ?(us|ms|s|sec|m|min|h|d)")]},
}

LINE = {
    "baud": (integer(50, 4_000_000), "Bits a second."),
    "parity": (word("none even odd None Even Odd N E O"), "The parity bit."),
    "data_bits": (integer(7, 8), "Modbus needs 8."),
    "stop_bits": (integer(1, 2), "1 or 2."),
}

INSTRUMENT = {
    "protocol": (word("modbus iseries"), "modbus unless said."),
    **LINE,
    "crc": (word("a001 8408 8005 1021 8005-msb 1021-msb A001", 8408, 8005, 1021), "a001 is standard Modbus."),
    "timeout": (DURATION, "From the end of a request to the start of its reply."),
    "pause": (DURATION, "How long the device is deaf after it replies."),
    "recognition": (TEXT, "The character that starts each iseries request."),
    "point_to_point": (FLAG, "iseries frames carry no address, as on RS-232."),
    "max_read": (integer(1, 125), "Registers in one request."),
    "max_gap": (integer(0, 125), "Unlisted registers that one read may span."),
    "write_function": (word("auto single multiple", 5, 6, 15, 16), "The functions it takes for writes."),
    "byte_addressed": (FLAG, "A register takes two addresses."),
    "points": (listing(ref("point")), "A point with a known name is changed; any other is appended."),
}

PLACE = {
    "table": (word("holding input coil discrete"), "holding unless said."),
    "register": (integer(0, 0xFFFF), "The address on the wire, from 0."),
    "command": (COMMAND, "In a text protocol, the command that reads it."),
}

SCALING = {
    "scale": (NUMBER, "value = raw * scale + offset"),
    "offset": (NUMBER, "value = raw * scale + offset"),
    "unit": (TEXT, "The unit in which the device gives the value."),
    "quantity": (word(QUANTITIES), "Settles what the unit leaves open."),
    "min": (several(TEXT), "The lowest value to write: a number, a point's name, or one of each."),
    "max": (several(TEXT), "The highest value to write: a number, a point's name, or one of each."),
    "step": (NUMBER, "Counted from min."),
}

POINTS = {
    "point": section({
        "name": (NAME, "The last level of its topic."),
        "label": (TEXT, "Its name for people."),
        "description": (TEXT, "What the label leaves unsaid."),
        **PLACE,
        "type": (word(TYPES), "uint16 unless said."),
        "order": (word("ABCD CDAB BADC DCBA"), "The order of its bytes on the wire; A is the highest."),
        "length": (integer(1, 125), "The registers of a string."),
        "bit": (integer(0, 63), "One bit, 0 being the lowest."),
        "bits": ({"anyOf": [matching("[0-9]+-[0-9]+"), listing(integer(0, 63))]}, "A run of bits, like 4-7."),
        "sexagesimal": (FLAG, "The raw value is 100 * the larger unit + the smaller."),
        "invalid": (several(NUMBER), "Raw values that mean there is no value."),
        **SCALING,
        "cases": (listing(ref("case")), "How to read it in each of the device's states."),
        "choices": ({"type": ["object", "array"]}, "A snake_case word for each code."),
        "decimals": (integer(0, 12), "In the device's unit."),
        "keep_unit": (FLAG, "Never converted."),
        "counter": (FLAG, "Only ever rises."),
        "access": (word("read write service"), "A service point needs allow_service."),
        "role": (word("measurement setting fact action"), "Decides how often it is read."),
        "poll": (DURATION, "A period of its own."),
        "optional": (FLAG, "Off unless a device includes it."),
        "write_commands": (several(COMMAND), "In a text protocol, the commands that write it, in order."),
        "prefix": (several(integer(0, 0xFFFF)), "Registers that an action sends ahead of its value."),
        "fixed_value": (NUMBER, "The raw value of an action that takes no argument."),
        "unlock": (NAME, "An action that must go before each write."),
        "refresh": (several(NAME), "Points that a write changes too."),
        "takes_effect_after": (NAME, "The action after which the device uses a written value."),
        "read_back": (FLAG, "false where the write cuts the device off."),
        "repeat": (ref("repeat"), "Makes several points, with {n} counting from 1."),
    }, required="name"),
    "case": section({"when": ({"type": "object"}, "The word of each point that selects it."), **SCALING}),
    "repeat": section({
        "count": (integer(1, 2000), "How many points."),
        "every": (integer(1, 0xFFFF), "Addresses from one to the next."),
    }, required="count every"),
}

PROFILE = {
    "profile": section({
        "extends": (several(TEXT), "Profiles or parts to start from."),
        "manufacturer": (TEXT, "Who makes it."),
        "model": (TEXT, "What the maker calls it."),
        "description": (TEXT, "What it is, in a line."),
        "address": (integer(1, 255), "As it leaves the factory."),
        "max_address": (integer(1, 255), "247 unless said."),
        "broadcast": (FLAG, "It obeys writes to address 0."),
        "diagnostics": (FLAG, "It echoes function 8."),
        **INSTRUMENT,
        "fingerprint": (listing(ref("clue")), "Reads that tell it from other devices."),
    }),
    "clue": section({
        "point": (NAME, "It must read as a value within its range or choices."),
        "min": (NUMBER, "In metric units."),
        "max": (NUMBER, "In metric units."),
        **PLACE,
        "count": (integer(1, 125), "Registers or bits to read."),
        "refused": (FLAG, "The device must refuse the read."),
    }),
}

CONFIG = {
    "gateway": section({
        "gateway": (NAME, "Names this gateway in topics. The host name unless said."),
        "units": (word("metric imperial"), "For MQTT and the status page."),
        "state_dir": (TEXT, "Where the outbox is kept."),
        "writes": (FLAG, "false refuses every set-command."),
        "segments": (listing(ref("segment")), "One for each wire or server."),
        "mqtt": (ref("mqtt"), "MQTT runs only if this is there."),
        "http": (ref("http"), "The status page and /metrics."),
        "mirror": (ref("mirror"), "The Modbus TCP mirror runs only if this is there."),
    }, required="segments"),
    "segment": section({
        "name": (NAME, "Unique in the gateway."),
        "port": (TEXT, "A serial port's path, tcp://host:port or rtu+tcp://host:port."),
        **LINE,
        "poll": (POLL, "auto follows from the wire."),
        "echo": (FLAG, "The adapter hears its own requests."),
        "rs485": (FLAG, "The kernel switches the driver's direction."),
        "rts_active_low": (FLAG, "With rs485, RTS is low while sending."),
        "devices": (listing(ref("device")), "What is on the wire."),
    }, required="name port devices"),
    "device": section({
        "name": (NAME, "A level of its topics; unique in the gateway."),
        "label": (TEXT, "Its name for people."),
        "profile": (TEXT, "One that `multidrop profiles` lists."),
        "address": (integer(0, 255), "Its address on the segment."),
        **INSTRUMENT,
        "poll": (POLL, "The segment's unless said."),
        "settings_poll": (DURATION, "How often its settings are read."),
        "offline_after": (integer(1, 1000), "Failed requests in a row."),
        "mirror_unit": ({"anyOf": [{"const": "none"}, integer(0, 255)]}, "Its address unless said."),
        "writes": (FLAG, "false refuses every set-command."),
        "allow_service": (FLAG, "Allows writes that can cut it off or spoil its calibration."),
        "include": (several(NAME), "Optional points to switch on, or all."),
        "exclude": (several(NAME), "Points to switch off."),
    }, required="name"),
    "mqtt": section({
        "url": (matching("(mqtts?|wss?|tcp|ssl)://[^@]+"), "mqtt://, mqtts://, ws:// or wss://."),
        "client_id": (TEXT, "Made from the gateway's name unless said."),
        "username": (TEXT, "For the broker."),
        "password": (TEXT, "The password itself."),
        "password_file": (TEXT, "A file that holds the password."),
        "password_credential": (TEXT, "The name of a systemd credential that holds the password."),
        "password_env": (TEXT, "The name of an environment variable that holds the password."),
        "tls": (ref("tls"), "For mqtts:// and wss://."),
        "keep_alive": (DURATION, "MQTT's keep-alive."),
        "home_assistant": (FLAG, "Publish discovery messages."),
        "discovery_prefix": (TEXT, "Home Assistant's discovery prefix."),
        "heartbeat": (DURATION, "How often an unchanged value is published again."),
        "telemetry_interval": (DURATION, "0s: every poll."),
        "outbox_limit": (matching("[0-9.]+ ?([kKMG]i?)?B?", "integer"), "Telemetry kept on disk, like 64MB."),
    }),
    "tls": section({
        "ca_file": (TEXT, "The system's trust store unless said."),
        "cert_file": (TEXT, "A client certificate."),
        "key_file": (TEXT, "Its private key."),
        "key_password": (TEXT, "If the key is encrypted."),
    }),
    "http": section({"listen": (TEXT, "address:port, or a port on loopback.")}),
    "mirror": section({
        "listen": (TEXT, "address:port, or a port on loopback."),
        "writes": (FLAG, "Let clients write."),
        "allow": (several(TEXT), "Clients' addresses or networks. Any unless said."),
    }),
}


def write(file: Path, title: str, root: str, definitions: dict[str, Schema]) -> None:
    schema = {"$schema": "http://json-schema.org/draft-07/schema#", "$comment": "Made by tools/schemas.py.",
              "title": title, "allOf": [ref(root)], "definitions": {**definitions, **POINTS, **VALUES}}
    file.write_text(json.dumps(schema, indent=1) + "\n")


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "config/schemas"
    write(folder / "config.schema.json", "multidrop configuration", "gateway", CONFIG)
    write(folder / "profile.schema.json", "multidrop device profile", "profile", PROFILE)
