#include "config/section.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/text.hpp"

namespace multidrop::config {

Section::Section(Node node, const KeySet& keys, Problems& problems)
    : node_(std::move(node)), keys_(&keys), problems_(&problems) {
    const Node* previous = nullptr;
    for (const Node& entry : node_.map()) {
        // As in a Compose file, "x-" keys are a place for anchors.
        if (!keys.has(entry.key) && !entry.key.starts_with("x-")) note_unknown(entry, previous);
        if (keys.has(entry.key)) previous = &entry;
    }
}

void Section::note_unknown(const Node& entry, const Node* previous) {
    const auto note = [&](const std::string& message) { problems_->add(entry.place, message); };
    const bool bare = entry.shape == Node::Shape::empty;
    // Between braces a comma ends a value, and what follows it arrives here as a key.
    if (previous != nullptr && previous->key.ends_with("password") &&
        previous->place.line == entry.place.line && (bare || closest(entry.key, keys_->keys).empty())) {
        return note(previous->key +
                    " is cut short at a comma, or an unknown key follows it; put it in quotes");
    }
    // Only the first word is ever shown: in "pasword:abc" the rest is a secret.
    const std::string first_word = entry.key.substr(0, entry.key.find_first_of(bare ? ":= " : ":="));
    if (bare && keys_->has(first_word)) {
        misspelt_.push_back(closest(first_word, keys_->keys));
        return note(fmt::format("{0} runs into its value; write \"{0}: value\", with a colon and a space",
                                first_word));
    }
    const std::string unknown = fmt::format("unknown key {} in {}", in_quotes(first_word), keys_->what);
    const std::string_view meant = keys_->meant_by(first_word);
    const KeySet* home = home_of(entry.key);
    if (!meant.empty() && (home == nullptr || !has(meant))) {
        misspelt_.push_back(meant);
        note(fmt::format("{}; did you mean {}?", unknown, excerpt(meant)));
    } else if (home != nullptr) {
        note(fmt::format("{}; it belongs in {}, so check its place and indentation", unknown, home->what));
    } else {
        note(fmt::format("{}; use {}", unknown, listed(keys_->keys)));
    }
}

void Section::read(std::string_view key, const Reader& reader) const {
    if (const Node* value = find(key)) problems_->attempt([&] { reader(*value); });
}

void Section::require(std::string_view key, std::string_view example, const Reader& reader) const {
    if (!has(key) && std::ranges::find(misspelt_, key) == misspelt_.end()) {
        complain(key, fmt::format("{} has no {}; add \"{}: {}\"", keys_->what, key, key, example));
    }
    read(key, reader);
}

void Section::each(std::string_view key, const Reader& reader) const {
    const Node* values = find(key);
    if (values == nullptr) return;
    for (const Node& value : values->values()) problems_->attempt([&] { reader(value); });
}

void Section::text(std::string_view key, std::string& target) const {
    read(key, [&](const Node& value) { target = value.text(); });
}

void Section::flag(std::string_view key, bool& target) const {
    read(key, [&](const Node& value) { target = value.flag(); });
}

void Section::integer(std::string_view key, int& target, int min, int max) const {
    read(key, [&](const Node& value) { target = value.integer(min, max); });
}

void Section::duration(std::string_view key, Duration& target, Duration min, Duration max) const {
    read(key, [&](const Node& value) { target = value.duration(min, max); });
}

void Section::complain(std::string_view key, const std::string& message) const {
    const Node* value = find(key);
    problems_->add(value != nullptr ? value->place : node_.place, message);
}

void Section::forbid(std::initializer_list<std::string_view> keys, std::string_view reason) const {
    for (const std::string_view key : keys) {
        if (has(key)) complain(key, fmt::format("{} {}", key, reason));
    }
}

}  // namespace multidrop::config
