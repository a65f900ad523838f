#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "profiles/instrument.hpp"

namespace multidrop {
namespace {

/// What users' topics, dashboards and SCADA templates depend on.
std::string promise_of(const Point& point) {
    std::string text = fmt::format("{} @ {} {}", point.name,
                                   describe(Location{point.location.table, point.location.address}),
                                   name_of(kind_of(point)));
    const std::string unit = shown_unit(point, UnitSystem::metric).symbol;
    if (!unit.empty()) text += ' ' + unit;
    for (const Choice& choice : point.choices) text += ' ' + choice.word;
    return text;
}

/// Lines of "[profile]", each followed by its points in order.
std::map<std::string, std::vector<std::string>> released() {
    std::map<std::string, std::vector<std::string>> profiles;
    std::ifstream file("tests/unit/profiles/released.txt");
    std::string profile;
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with('[')) {
            profile = line.substr(1, line.size() - 2);
        } else if (!line.empty() && !line.starts_with('#')) {
            profiles[profile].push_back(line);
        }
    }
    return profiles;
}

TEST(ReleasedPoints, AreNeverRenamedRemovedOrMoved) {
    ASSERT_GE(released().size(), 11U);
    for (const auto& [name, promises] : released()) {
        const std::vector<Point>& points = shipped(name)->points;
        ASSERT_GE(points.size(), promises.size()) << name;
        for (std::size_t i = 0; i < promises.size(); ++i)
            EXPECT_EQ(promise_of(points[i]), promises[i]) << name;
    }
}

}  // namespace
}  // namespace multidrop
