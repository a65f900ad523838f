#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "config/load.hpp"

namespace multidrop {

inline Gateway parsed(std::string_view text) {
    return parse_config(text, "/site/f.yaml");
}

/// A configuration whose devices start on line 5.
inline std::string with_devices(const std::string& devices) {
    return "segments:\n- name: bus\n  port: /dev/ttyS9\n  devices:\n" + devices + "\n";
}

/// A configuration whose one DW, on line 5, has these further keys.
inline std::string with_dw(const std::string& keys) {
    return with_devices("  - {name: a, profile: greystone-dw, address: 1, " + keys + "}");
}

/// A configuration whose one device has these points, on line 5.
inline std::string with_points(const std::string& points) {
    return with_devices("  - {name: a, address: 1, points: [" + points + "]}");
}

/// A configuration that starts with these lines.
inline std::string with_top(const std::string& lines) {
    return lines + "\nsegments: []\n";
}

inline Device first_device(const std::string& text) {
    return parsed(text).segments.at(0).devices.at(0);
}

inline Point first_point(const std::string& points) {
    return first_device(with_points(points)).points().at(0);
}

template <typename Load>
std::string error_from(Load load) {
    try {
        load();
    } catch (const ConfigError& error) {
        return error.what();
    }
    return "no error";
}

inline std::string error_in(std::string_view text) {
    return error_from([&] { parsed(text); });
}

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

struct Mistake {
    std::string text;
    int line;
    std::string says;
};

/// Each gives exactly one problem, as "FILE:LINE: what is wrong; what would be right".
inline void expect_refused(std::initializer_list<Mistake> mistakes) {
    for (const Mistake& mistake : mistakes) {
        const std::string error = error_in(mistake.text);
        EXPECT_TRUE(error.starts_with("/site/f.yaml:" + std::to_string(mistake.line) + ": ") &&
                    contains(error, mistake.says) && contains(error, "; ") && !contains(error, "\n"))
            << mistake.text.substr(0, 400) << "\nshould say on line " << mistake.line << ": " << mistake.says
            << "\nbut says: " << error;
    }
}

class TemporaryFolder {
public:
    TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "multidrop-XXXXXX") {
        if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
    }
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder() { std::filesystem::remove_all(path_); }

    const std::string& path() const { return path_; }

    /// Returns the file's path.
    std::string write(const std::string& name, const std::string& content) const {
        const std::filesystem::path file = path_ + '/' + name;
        std::filesystem::create_directories(file.parent_path());
        std::ofstream(file, std::ios::binary) << content;
        return file;
    }

private:
    std::string path_;
};

/// Sets an environment variable for a scope.
class Variable {
public:
    Variable(const char* name, const std::string& value) : name_(name) { setenv(name, value.c_str(), 1); }
    Variable(const Variable&) = delete;
    Variable& operator=(const Variable&) = delete;
    ~Variable() { unsetenv(name_); }

private:
    const char* name_;
};

}  // namespace multidrop
