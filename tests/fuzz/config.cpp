// Links: config
#include <cstdlib>

#include "config/load.hpp"
#include "model/encode.hpp"

namespace {

using namespace multidrop;

/// Whatever the loader lets through, the model must be able to work with.
void use_points(const Device& device) {
    const Profile& profile = *device.profile;
    Bytes data;
    const DataSource source = [&](PointIndex index) -> std::optional<ByteView> {
        const Location& location = profile.points.at(index).location;
        return ByteView(data).first(holds_bits(location.table) ? 1 : 2 * location.count);
    };
    data.resize(250);
    for (PointIndex index = 0; index < profile.points.size(); ++index) {
        (void)decode(profile, index, source, device.units);
        if (const auto raw = encode_text(profile, index, "1", source, device.units)) {
            pack(profile.points[index], *raw, *source(index));
        }
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text = as_text({data, size});
    // These keys open whatever path they are given, and a fuzzer must not go reading the machine's files.
    for (const char* key : {"_file", "_credential"}) {
        if (text.find(key) != std::string_view::npos) return 0;
    }
    try {
        for (const Segment& segment : parse_config(text, "config/fuzzed.yaml").segments) {
            for (const Device& device : segment.devices) use_points(device);
        }
    } catch (const ConfigError& error) {
        if (!is_utf8(error.what())) std::abort();
    }
    return 0;
}
