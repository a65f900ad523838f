#include "sim/pty.hpp"

#include <asm/termbits.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>

namespace multidrop::sim {
namespace {

namespace fs = std::filesystem;

// A pty forgets PARENB and CS7 but keeps the input flags that go with them, so those stand in for them.
termios2 raw_settings(const LineSettings& line) {
    termios2 settings{};
    // Serial programs clear IGNBRK. The C library calls it an error to ask for parity and change nothing.
    settings.c_iflag =
        IGNBRK | (line.parity == Parity::none ? 0 : INPCK) | (line.data_bits == 7 ? ISTRIP : 0);
    settings.c_cflag = BOTHER | CS8 | CREAD | CLOCAL | (line.parity == Parity::odd ? PARODD : 0) |
                       (line.stop_bits == 2 ? CSTOPB : 0);
    settings.c_ispeed = settings.c_ospeed = static_cast<speed_t>(line.baud);
    settings.c_cc[VMIN] = 1;
    return settings;
}

}  // namespace

Pty::Pty(const LineSettings& line, std::string link)
    : master_(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)), link_(std::move(link)) {
    std::array<char, 64> name{};
    if (master_ && unlockpt(fd()) == 0 && ptsname_r(fd(), name.data(), name.size()) == 0) {
        slave_ = Descriptor(open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    }
    const termios2 settings = raw_settings(line);
    if (!slave_ || ioctl(slave_.get(), TCSETS2, &settings) != 0) {
        throw std::runtime_error(fmt::format("cannot make a pseudo-terminal: {}", error_text(errno)));
    }
    device_ = name.data();
    users_ = Descriptor(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
    if (users_) inotify_add_watch(users_.get(), name.data(), IN_OPEN | IN_CLOSE);
    if (!link_.empty()) make_link();
}

Pty::~Pty() {
    std::error_code ignored;
    if (!link_.empty() && fs::read_symlink(link_, ignored) == device_) fs::remove(link_, ignored);
}

void Pty::make_link() const {
    std::error_code error;
    const fs::file_status present = fs::symlink_status(link_, error);
    if (fs::exists(present)) {
        const bool leftover =
            fs::is_symlink(present) && (fs::status(link_, error).type() == fs::file_type::not_found ||
                                        fs::read_symlink(link_, error).parent_path() == "/dev/pts");
        if (!leftover) {
            throw std::runtime_error(fmt::format(
                "{} exists and is not a simulator's link, so it stays; choose another path with --link",
                link_));
        }
        fs::remove(link_, error);
    }
    fs::create_symlink(device_, link_, error);
    if (error) {
        throw std::runtime_error(fmt::format("cannot make the link {}: {}; choose another path with --link",
                                             link_, error.message()));
    }
}

Bytes Pty::read() const {
    Bytes bytes(512);
    bytes.resize(static_cast<std::size_t>(std::max<ssize_t>(::read(fd(), bytes.data(), bytes.size()), 0)));
    return bytes;
}

void Pty::write(ByteView bytes) const {
    if (::write(fd(), bytes.data(), bytes.size()) < 0 && errno == EAGAIN)
        ioctl(slave_.get(), TCFLSH, TCIFLUSH);
}

LineSettings Pty::line() const {
    termios2 settings{};
    ioctl(slave_.get(), TCGETS2, &settings);
    const Parity unless_odd = (settings.c_iflag & INPCK) != 0 ? Parity::even : Parity::none;
    return {.baud = std::max(static_cast<int>(settings.c_ospeed), 50),
            .data_bits = (settings.c_iflag & ISTRIP) != 0 ? 7 : 8,
            .parity = (settings.c_cflag & PARODD) != 0 ? Parity::odd : unless_odd,
            .stop_bits = (settings.c_cflag & CSTOPB) != 0 ? 2 : 1};
}

/// The last close ends a real port's exclusive mode. Ours is never the last, so we end it for a user that
/// was killed.
void Pty::follow_users() const {
    inotify_event event{};
    std::uint32_t last = 0;
    while (::read(users_.get(), &event, sizeof event) > 0) last = event.mask;
    if ((last & IN_CLOSE) != 0) ioctl(slave_.get(), TIOCNXCL);
}

}  // namespace multidrop::sim
