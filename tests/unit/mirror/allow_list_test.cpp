#include "mirror/allow_list.hpp"

#include <gtest/gtest.h>

namespace multidrop::mirror {
namespace {

TEST(AllowList, EmptyAllowsAll) {
    EXPECT_TRUE(allows({}, "192.0.2.7"));
}

TEST(AllowList, APrefixEndsAtItsBit) {
    const std::vector<Network> list{{"192.0.2.64", 26}, {"198.51.100.9", 32}, {"2001:db8:8000::", 33}};
    for (const char* inside : {"192.0.2.64", "192.0.2.127", "198.51.100.9", "2001:db8:ffff::1"}) {
        EXPECT_TRUE(allows(list, inside)) << inside;
    }
    for (const char* outside : {"192.0.2.63", "192.0.2.128", "198.51.100.8", "2001:db8:7fff::1", ""}) {
        EXPECT_FALSE(allows(list, outside)) << outside;
    }
}

TEST(AllowList, OneFamilyNeverAllowsTheOther) {
    EXPECT_TRUE(allows({{"0.0.0.0", 0}}, "192.0.2.7"));
    EXPECT_FALSE(allows({{"0.0.0.0", 0}}, "2001:db8::1"));
    EXPECT_FALSE(allows({{"::", 0}}, "192.0.2.7"));
}

}  // namespace
}  // namespace multidrop::mirror
