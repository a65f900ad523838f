// Links: config
#include <cstdlib>

#include "config/load.hpp"
#include "use_points.hpp"
#include "yaml_mutator.hpp"

using namespace multidrop;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text = as_text({data, size});
    // These keys open whatever path they are given, and a fuzzer must not go reading the machine's files.
    for (const char* key : {"_file", "_credential"}) {
        if (text.find(key) != std::string_view::npos) return 0;
    }
    try {
        for (const Segment& segment : parse_config(text, "config/fuzzed.yaml").segments) {
            for (const Device& device : segment.devices) test::use_points(*device.profile, device.units);
        }
    } catch (const ConfigError& error) {
        if (!is_utf8(error.what())) std::abort();
    }
    return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t room,
                                               unsigned seed) {
    return test::YamlMutator(seed).mutate(data, size, room);
}
