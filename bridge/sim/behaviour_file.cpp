#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <filesystem>

#include "sim/behaviour.hpp"
#include "sim/parsing.hpp"

namespace multidrop::sim {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> find_file(const std::string& name, const ProfilePath& path) {
    for (const std::string& folder : path) {
        fs::path file = fs::path(folder).parent_path() / "simulation" / (name + ".yaml");
        std::error_code ignored;
        if (fs::is_regular_file(file, ignored)) return file;
    }
    return std::nullopt;
}

class Reader {
public:
    Reader(Behaviour& behaviour, const ProfilePath& path) : behaviour_(behaviour), path_(path) {
        for (const Point& point : behaviour.profile->points) names_.push_back(point.name);
    }

    void read(const fs::path& file) {
        try {
            if (++files_ > 8) throw std::invalid_argument("files extend each other in a circle");
            each(YAML::LoadFile(file),
                 [&](const std::string& key, const YAML::Node& node) { section(key, node); });
        } catch (const YAML::Exception& error) {
            throw ConfigError(
                fmt::format("{}:{}: {}", file.string(), std::max(error.mark.line + 1, 1), error.msg));
        } catch (const std::invalid_argument& error) {
            throw ConfigError(fmt::format("{}:{}: {}", file.string(), line_, error.what()));
        }
    }

private:
    using Visit = std::function<void(const std::string&, const YAML::Node&)>;

    void each(const YAML::Node& map, const Visit& visit) {
        if (!map.IsMap() && !map.IsNull()) throw std::invalid_argument("expected names with values");
        for (const auto& entry : map) {
            line_ = entry.first.Mark().line + 1;
            visit(entry.first.Scalar(), entry.second);
        }
    }

    void section(const std::string& key, const YAML::Node& node) {
        using Entry = void (Reader::*)(const std::string&, const YAML::Node&);
        static const std::map<std::string, Entry> maps{
            {"variables", &Reader::variable},    {"lists", &Reader::list},
            {"start", &Reader::start},           {"live", &Reader::live},
            {"on_write", &Reader::effects},      {"menu", &Reader::binding},
            {"data_string", &Reader::data_field}};
        if (const auto found = maps.find(key); found != maps.end()) {
            each(node, [&](const auto& name, const auto& value) { (this->*found->second)(name, value); });
        } else if (key == "extends") {
            const auto file = find_file(node.Scalar(), path_);
            if (!file) throw std::invalid_argument(fmt::format("there is no {}.yaml", node.Scalar()));
            read(*file);
        } else if (key == "functions") {
            behaviour_.functions.clear();
            for (const int function : node.as<std::vector<int>>()) behaviour_.functions.insert(function);
        } else if (key == "spare") {
            for (const int address : node.as<std::vector<int>>())
                behaviour_.spare.emplace(Table::holding, address);
        } else {
            throw std::invalid_argument(fmt::format(
                "unknown key {}; use extends, functions, spare, variables, lists, start, live, on_write, "
                "menu or data_string",
                excerpt(key)));
        }
    }

    Slot slot(const std::string& name) const {
        const auto found = std::ranges::find(names_, name);
        if (found != names_.end()) return static_cast<Slot>(found - names_.begin());
        throw std::invalid_argument(
            fmt::format("{} has no point {}", behaviour_.profile->name, excerpt(name)));
    }

    PointIndex point(const std::string& name) const {
        if (slot(name) < behaviour_.profile->points.size()) return slot(name);
        throw std::invalid_argument(fmt::format("{} is a variable; a point is needed here", excerpt(name)));
    }

    Formula formula(const YAML::Node& node) {
        return parse_formula(node.as<std::string>(), names_, ++formulas_);
    }

    void variable(const std::string& name, const YAML::Node& value) {
        names_.push_back(name);
        ++behaviour_.variables;
        start(name, value);
    }

    void list(const std::string& name, const YAML::Node& members) {
        for (const auto& member : members.as<std::vector<std::string>>())
            lists_[name].push_back(slot(member));
    }

    void forget_formula(Slot target) {
        std::erase_if(behaviour_.live, [&](const Assignment& known) { return known.slot == target; });
    }

    void start(const std::string& name, const YAML::Node& value) {
        forget_formula(slot(name));
        behaviour_.start.emplace_back(slot(name), value.as<std::string>());
    }

    /// A second formula for a point keeps the place of the first, ahead of those that use it.
    void live(const std::string& name, const YAML::Node& text) {
        const Slot target = slot(name);
        if (given_.insert(target).second) forget_formula(target);
        const auto known = std::ranges::find(behaviour_.live, target, &Assignment::slot);
        (known == behaviour_.live.end() ? behaviour_.live.emplace_back() : *known) = {target, formula(text)};
    }

    void effects(const std::string& name, const YAML::Node& steps) {
        std::vector<Effect>& all = behaviour_.on_write[point(name)];
        each(steps,
             [&](const std::string& step, const YAML::Node& text) { all.push_back(effect(step, text)); });
    }

    /// "altitude", "append LIST", "remove LIST" or "clear LIST".
    Effect effect(const std::string& step, const YAML::Node& text) {
        using enum Effect::Verb;
        static const std::map<std::string, Effect::Verb> verbs{
            {"append", append}, {"remove", remove}, {"clear", clear}};
        const auto parts = split(step, ' ');
        if (parts.size() != 2) return {set, {slot(step)}, formula(text)};
        if (!verbs.contains(parts[0]) || !lists_.contains(parts[1])) {
            throw std::invalid_argument(
                fmt::format("{} is not append, remove or clear and a list", excerpt(step)));
        }
        return {verbs.at(parts[0]), lists_.at(parts[1]), formula(text)};
    }

    void binding(const std::string& name, const YAML::Node& node) {
        const auto item = named<Item>(name);
        if (!item) throw std::invalid_argument(fmt::format("{} is not an item of the menu", excerpt(name)));
        Binding made{.item = *item, .point = point((node.IsMap() ? node["point"] : node).as<std::string>())};
        if (node.IsMap()) {
            for (const auto& meaning : node["codes"].as<std::vector<std::string>>()) {
                made.meanings.push_back(parse_item(*item, meaning));
            }
        }
        behaviour_.bindings.push_back(std::move(made));
    }

    void data_field(const std::string& name, const YAML::Node& condition) {
        behaviour_.data_string.push_back({point(name), formula(condition)});
    }

    Behaviour& behaviour_;
    const ProfilePath& path_;
    std::vector<std::string> names_;
    std::map<std::string, std::vector<Slot>> lists_;
    std::set<Slot> given_;
    std::uint64_t formulas_ = 0;
    int files_ = 0;
    int line_ = 1;
};

}  // namespace

std::shared_ptr<const Behaviour> load_behaviour(const SharedProfile& profile, const ProfilePath& path) {
    auto behaviour = std::make_shared<Behaviour>(default_behaviour(profile));
    if (const auto file = find_file(profile->name, path)) Reader(*behaviour, path).read(*file);
    return behaviour;
}

}  // namespace multidrop::sim
