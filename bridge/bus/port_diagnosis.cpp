#include "bus/port_diagnosis.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <sstream>

#include "base/descriptor.hpp"

namespace multidrop {
namespace {

/// " by minicom (process 412)" where the kernel's list of locks tells, else nothing.
std::string lock_holder(const std::string& path) {
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0) return {};
    const std::string file =
        fmt::format("{:02x}:{:02x}:{}", major(status.st_dev), minor(status.st_dev), status.st_ino);
    std::ifstream locks("/proc/locks");
    for (std::string line; std::getline(locks, line);) {
        std::istringstream fields(line);
        std::string skipped, pid, locked, name;
        fields >> skipped >> skipped >> skipped >> skipped >> pid >> locked;
        if (locked == file && std::getline(std::ifstream("/proc/" + pid + "/comm"), name)) {
            return fmt::format(" by {} (process {})", name, pid);
        }
    }
    return {};
}

std::string owning_group(const std::string& path) {
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0) return "dialout";
    group entry{};
    group* found = nullptr;
    std::array<char, 4096> buffer{};
    getgrgid_r(status.st_gid, &entry, buffer.data(), buffer.size(), &found);
    return found != nullptr ? entry.gr_name : std::to_string(status.st_gid);
}

}  // namespace

std::string explain_open_failure(const std::string& path, int error) {
    switch (error) {
        case ENOENT:
        case ENODEV:
        case ENXIO:
            return fmt::format(
                "{} does not exist; plug the adapter in, or find its name in /dev/serial/by-id", path);
        case EBUSY:
            return fmt::format(
                "{} is in use{}; stop that program first (if it is the gateway: sudo systemctl stop "
                "multidrop)",
                path, lock_holder(path));
        case EACCES:
        case EPERM:
            return fmt::format(
                "no permission to open {}; add this user to the group {} (sudo adduser USER GROUP), or pass "
                "the device and its group to the container",
                path, owning_group(path));
        case ENOTTY:
        case EISDIR: return fmt::format("{} is not a serial port; name one such as /dev/ttyUSB0", path);
        default: return fmt::format("cannot open {}: {}", path, error_text(error));
    }
}

}  // namespace multidrop
