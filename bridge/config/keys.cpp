#include "config/keys.hpp"

#include <algorithm>
#include <array>

#include "config/problems.hpp"

namespace multidrop::config {
namespace {

struct Synonym {
    std::string_view theirs;
    std::string_view ours;
};

// clang-format off
/// What other Modbus and MQTT programs call things.
constexpr auto synonyms = std::to_array<Synonym>({
    {"slave", "address"}, {"slave_id", "address"}, {"unit", "address"}, {"unit_id", "address"},
    {"id", "address"}, {"address", "register"}, {"device", "port"}, {"speed", "baud"},
    {"bytesize", "data_bits"}, {"interval", "poll"}, {"scan_interval", "poll"}, {"data_type", "type"},
    {"byte_order", "order"}, {"swap", "order"}, {"factor", "scale"}, {"multiplier", "scale"},
    {"precision", "decimals"}, {"count", "length"}, {"input_type", "table"}, {"registers", "points"},
    {"host", "url"}, {"broker", "url"}, {"server", "url"}, {"port", "url"}, {"host", "listen"},
    {"port", "listen"}, {"bind", "listen"}, {"name", "gateway"}, {"writable", "access"},
});
// clang-format on

}  // namespace

// clang-format off
namespace keys {

const KeySet gateway{"gateway", "the top level", {
    "gateway", "units", "state_dir", "writes", "segments", "mqtt", "http", "mirror"}};

const KeySet segment{"segment", "a segment", {
    "name", "port", "baud", "parity", "data_bits", "stop_bits", "poll", "echo", "rs485", "rts_active_low",
    "devices"}};

const KeySet device{"device", "a device", {
    "name", "label", "profile", "address", "protocol", "baud", "parity", "data_bits", "stop_bits", "crc",
    "timeout", "pause", "recognition", "point_to_point", "poll", "settings_poll", "offline_after",
    "mirror_unit", "writes", "allow_service", "include", "exclude", "max_read", "max_gap", "write_function",
    "byte_addressed", "points"}};

const KeySet mqtt{"mqtt", "mqtt", {
    "url", "client_id", "username", "password", "password_file", "password_credential", "password_env", "tls",
    "keep_alive", "home_assistant", "discovery_prefix", "heartbeat", "telemetry_interval", "outbox_limit"}};

const KeySet tls{"tls", "tls", {"ca_file", "cert_file", "key_file", "key_password"}};

const KeySet http{"http", "http", {"listen"}};

const KeySet mirror{"mirror", "mirror", {"listen", "writes", "allow"}};

const KeySet profile{"profile", "a profile", {
    "extends", "manufacturer", "model", "description", "protocol", "address", "baud", "parity", "data_bits",
    "stop_bits", "crc", "timeout", "pause", "recognition", "point_to_point", "max_address", "max_read",
    "max_gap", "write_function", "byte_addressed", "broadcast", "diagnostics", "points", "fingerprint"}};

const KeySet point{"point", "a point", {
    "name", "label", "description", "table", "register", "command", "type", "order", "length", "bit", "bits",
    "sexagesimal", "invalid", "scale", "offset", "unit", "quantity", "min", "max", "step", "cases", "choices",
    "decimals", "keep_unit", "counter", "access", "role", "poll", "optional", "write_commands", "prefix",
    "fixed_value", "unlock", "refresh", "takes_effect_after", "read_back", "repeat"}};

const KeySet point_case{"case", "a case", {
    "when", "scale", "offset", "unit", "quantity", "min", "max", "step"}};

const KeySet repeat{"repeat", "repeat", {"count", "every"}};

const KeySet clue{"clue", "a fingerprint", {
    "point", "min", "max", "table", "register", "command", "count", "refused"}};

}  // namespace keys
// clang-format on

bool KeySet::has(std::string_view key) const {
    return std::ranges::find(keys, key) != keys.end();
}

std::string_view KeySet::meant_by(std::string_view unknown) const {
    for (const Synonym& synonym : synonyms) {
        if (synonym.theirs == unknown && has(synonym.ours)) return synonym.ours;
    }
    return closest(unknown, keys);
}

std::span<const KeySet* const> all_key_sets() {
    static constexpr std::array sets{&keys::gateway, &keys::segment,    &keys::device, &keys::mqtt,
                                     &keys::tls,     &keys::http,       &keys::mirror, &keys::point,
                                     &keys::profile, &keys::point_case, &keys::repeat, &keys::clue};
    return sets;
}

const KeySet* home_of(std::string_view key) {
    for (const KeySet* set : all_key_sets()) {
        if (set->has(key)) return set;
    }
    return nullptr;
}

}  // namespace multidrop::config
