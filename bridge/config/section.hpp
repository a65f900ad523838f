#pragma once

#include "config/keys.hpp"
#include "config/node.hpp"

namespace multidrop::config {

/// Reads a map. A bad value is noted and leaves its target as it was, so that the rest is still read.
class Section {
public:
    using Reader = std::function<void(const Node&)>;

    /// Notes each key that is not one of `keys`. Throws a Problem if the node is not a map.
    Section(Node node, const KeySet& keys, Problems& problems);

    const Node& node() const { return node_; }
    Problems& problems() const { return *problems_; }
    const Node* find(std::string_view key) const { return node_.find(key); }
    bool has(std::string_view key) const { return find(key) != nullptr; }

    /// Calls `reader` if the key is there.
    void read(std::string_view key, const Reader& reader) const;
    /// As read(), but the key must be there.
    void require(std::string_view key, std::string_view example, const Reader& reader) const;
    /// Calls `reader` for each value of a key that takes one or several.
    void each(std::string_view key, const Reader& reader) const;

    void text(std::string_view key, std::string& target) const;
    void flag(std::string_view key, bool& target) const;
    void integer(std::string_view key, int& target, int min, int max) const;
    void duration(std::string_view key, Duration& target, Duration min, Duration max) const;

    template <typename Enum>
    void word(std::string_view key, Enum& target) const {
        read(key, [&](const Node& value) { target = value.word<Enum>(); });
    }

    /// Notes a problem at the key's line, or at the section's if the key is not there.
    void complain(std::string_view key, const std::string& message) const;
    /// Notes each of these keys that is there, as "KEY `reason`".
    void forbid(std::initializer_list<std::string_view> keys, std::string_view reason) const;

private:
    void note_unknown(const Node& entry, const Node* previous);

    Node node_;
    const KeySet* keys_;
    Problems* problems_;
    std::vector<std::string_view> misspelt_;  ///< Keys that are there in all but spelling.
};

}  // namespace multidrop::config
