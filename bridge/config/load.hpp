#pragma once

#include <stdexcept>

#include "model/gateway.hpp"

namespace multidrop {

/// One line for each problem: "FILE:LINE: what is wrong; what would be right".
class ConfigError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Folders of profile files. An earlier one overrides a later one.
using ProfilePath = std::vector<std::string>;

/// Where the shipped profiles are: beside an installed binary, or in the checkout that built it.
std::string shipped_profile_folder();

/// The `profiles` folder beside a configuration file, then the shipped ones.
ProfilePath profile_path(const std::string& config_file);

/// Sorted. Parts that exist only to be extended are left out.
std::vector<std::string> profile_names(const ProfilePath& path);

/// Throws ConfigError.
SharedProfile load_profile(const std::string& name, const ProfilePath& path);

/// Throws ConfigError. Reads files and the environment, and opens no port.
Gateway load_config(const std::string& file);

/// As load_config(), for a file that would hold these bytes.
Gateway parse_config(std::string_view bytes, const std::string& file);

/// A serial port's path, tcp://host:port or rtu+tcp://host:port.
tl::expected<Port, std::string> parse_port(std::string_view text);

/// "500ms", "2s", "5min", "1h".
tl::expected<Duration, std::string> parse_duration(std::string_view text);

}  // namespace multidrop
