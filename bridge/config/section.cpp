#include "config/section.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/keys.hpp"
#include "model/text.hpp"

namespace multidrop::config {
namespace {

/// The first kind of map that has this key, or null.
const KeyTable* table_with_key(std::string_view key) {
    for (const KeyTable* table : keys::all_tables()) {
        if (table->has(key)) return table;
    }
    return nullptr;
}

const KeyTable& nested_table(const Key& row) {
    const KeyTable* table = row.form.get<form::Map>().table;
    assert(table != nullptr);
    return *table;
}

}  // namespace

Section::Section(Node node, const KeyTable& table, Problems& problems)
    : node_(std::move(node)), table_(&table), problems_(&problems) {
    const Node* previous = nullptr;
    for (const Node& entry : node_.map()) {
        if (table.has(entry.key)) {
            previous = &entry;
        } else if (!entry.key.starts_with("x-")) {  // As in a Compose file, "x-" keys hold anchors.
            report_unknown(entry, previous);
        }
    }
}

Section::Section(const Value& map, Problems& problems)
    : Section(static_cast<const Node&>(map), nested_table(map.row()), problems) {}

void Section::report_unknown(const Node& entry, const Node* previous) {
    const auto add = [&](const std::string& message) { problems_->add(entry.place, message); };
    const bool bare = entry.shape == Node::Shape::empty;
    // Between braces a comma ends a value, and what follows it arrives here as a key.
    if (previous != nullptr && previous->key.ends_with("password") &&
        previous->place.line == entry.place.line && (bare || closest(entry.key, table_->names()).empty())) {
        return add(previous->key + " ends at a comma, or an unknown key follows it; put it in quotes");
    }
    // Only the first word is ever shown: in "pasword:abc" the rest is a secret.
    const std::string first_word = entry.key.substr(0, entry.key.find_first_of(bare ? ":= " : ":="));
    if (bare && table_->has(first_word)) {
        misspelt_.push_back(table_->at(first_word).name);
        return add(
            fmt::format("{0} is not separated from its value; write \"{0}: value\", with a colon and a space",
                        first_word));
    }
    const std::string unknown = fmt::format("unknown key {} in {}", in_quotes(first_word), table_->what);
    const std::string_view meant = table_->suggest_key(first_word);
    const KeyTable* other = table_with_key(entry.key);
    if (!meant.empty() && (other == nullptr || !has(meant))) {
        misspelt_.push_back(meant);
        add(fmt::format("{}; did you mean {}?", unknown, excerpt(meant)));
    } else if (other != nullptr) {
        add(fmt::format("{}; it belongs in {}, so check its place and indentation", unknown, other->what));
    } else {
        add(fmt::format("{}; use {}", unknown, listed(table_->names())));
    }
}

/// One reader can serve several kinds of section. A key that this kind lacks has been reported as unknown.
void Section::read(std::string_view key, const Reader& reader) const {
    const Node* node = find(key);
    if (node != nullptr && table_->has(key)) problems_->attempt([&] { reader({*node, table_->at(key)}); });
}

void Section::require(std::string_view key, std::string_view example, const Reader& reader) const {
    if (!has(key) && std::ranges::find(misspelt_, key) == misspelt_.end()) {
        report(key, fmt::format("{} has no {}; add \"{}: {}\"", table_->what, key, key, example));
    }
    read(key, reader);
}

void Section::each(std::string_view key, const Reader& reader) const {
    const Node* values = find(key);
    if (values == nullptr || !table_->has(key)) return;
    const Key& row = table_->at(key);
    for (const Node& node : values->values()) problems_->attempt([&] { reader({node, row}); });
}

void Section::report(std::string_view key, const std::string& message) const {
    const Node* value = find(key);
    problems_->add(value != nullptr ? value->place : node_.place, message);
}

void Section::forbid(std::initializer_list<std::string_view> keys, std::string_view reason) const {
    for (const std::string_view key : keys) {
        if (has(key)) report(key, fmt::format("{} {}", key, reason));
    }
}

}  // namespace multidrop::config
