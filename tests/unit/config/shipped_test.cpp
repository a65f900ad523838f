#include <gtest/gtest.h>

#include "config/load.hpp"

namespace multidrop {
namespace {

TEST(ShippedProfiles, AllLoad) {
    const ProfilePath path{shipped_profile_folder()};
    ASSERT_EQ(profile_names(path).size(), 11U);
    for (const std::string& name : profile_names(path)) EXPECT_EQ(load_profile(name, path)->name, name);
}

TEST(ShippedExample, Loads) {
    EXPECT_EQ(load_config("config/multidrop.yaml").segments.size(), 1U);
}

}  // namespace
}  // namespace multidrop
