#include <set>

#include "config/keys.hpp"
#include "config/support.hpp"
#include "config/yaml.hpp"

namespace multidrop::config {
namespace {

using Names = std::set<std::string, std::less<>>;

/// JSON is YAML.
Node definitions_in(const std::string& schema) {
    Problems problems;
    const Node root = read_yaml("config/schemas/" + schema + ".schema.json", Variables::keep, problems);
    problems.throw_if_any();
    return *root.find("definitions");
}

TEST(Schemas, HaveExactlyTheLoadersKeys) {
    const Node definitions = overlay(definitions_in("config"), definitions_in("profile"));
    for (const KeySet* set : all_key_sets()) {
        ASSERT_NE(definitions.find(set->name), nullptr) << set->name;
        Names keys;
        for (const Node& key : definitions.find(set->name)->find("properties")->map()) keys.insert(key.key);
        EXPECT_EQ(keys, Names(set->keys.begin(), set->keys.end())) << set->name;
    }
}

TEST(Schemas, OfferEveryWordOfAPoint) {
    const Node point = *definitions_in("profile").find("point")->find("properties");
    const auto expect_words = [&](const char* key, Words words) {
        Names offered;
        for (const Node& word : point.find(key)->find("anyOf")->list()[0].find("enum")->list())
            offered.insert(word.text());
        EXPECT_EQ(offered, Names(words.begin(), words.end())) << key;
    };
    expect_words("type", names_of(Type{}));
    expect_words("order", names_of(ByteOrder{}));
    expect_words("access", names_of(Access{}));
    expect_words("role", names_of(Role{}));
    std::vector<std::string_view> names;
    for (const QuantityInfo& quantity : quantities()) names.push_back(quantity.name);
    expect_words("quantity", names);
}

TEST(Docs, NameEveryKey) {
    std::string docs;
    for (const char* page : {"docs/configuration.md", "docs/profiles.md"}) {
        std::ifstream file(page);
        docs.append(std::istreambuf_iterator<char>(file), {});
    }
    for (const KeySet* set : all_key_sets()) {
        for (const std::string_view key : set->keys)
            EXPECT_TRUE(contains(docs, '`' + std::string(key) + '`')) << key;
    }
}

}  // namespace
}  // namespace multidrop::config
