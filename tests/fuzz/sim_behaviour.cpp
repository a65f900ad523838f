// Links: sim config
// A simulation file with its formulas, tried on each kind of instrument.
#include <unistd.h>

#include <cassert>
#include <filesystem>
#include <fstream>

#include "sim/instrument.hpp"

using namespace multidrop;
namespace fs = std::filesystem;

namespace {

struct Site {
    Site() {
        fs::create_directories(folder / "simulation");
        for (const char* name : {"greystone-dw", "eyc-fts9x", "newport-ith-ascii"}) {
            Profile profile = *load_profile(name, {shipped_profile_folder()});
            profile.name = "fuzzed";
            profiles.emplace_back(std::move(profile));
        }
    }
    ~Site() {
        std::error_code ignored;
        fs::remove_all(folder, ignored);
    }

    fs::path folder = fs::temp_directory_path() / ("multidrop-fuzz-" + std::to_string(getpid()));
    std::vector<SharedProfile> profiles;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text = as_text({data, size});
    // This key opens whatever path it is given.
    if (text.find("extends") != std::string_view::npos) return 0;
    static const Site site;
    std::ofstream(site.folder / "simulation/fuzzed.yaml") << text;
    for (const SharedProfile& profile : site.profiles) {
        try {
            const auto behaviour = sim::load_behaviour(profile, {site.folder / "profiles"});
            sim::Instrument("a", behaviour, profile->factory, 1).measure(1000);
        } catch (const std::invalid_argument& error) {
            assert(is_utf8(error.what()));
        } catch (const ConfigError& error) {
            assert(is_utf8(error.what()));
        }
    }
    return 0;
}
