#include "base/descriptor.hpp"

#include <sys/eventfd.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace multidrop {

void Descriptor::reset() {
    if (fd_ >= 0) close(std::exchange(fd_, -1));
}

Wakeup::Wakeup() : event_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)) {
    if (!event_) throw std::system_error(errno, std::generic_category(), "eventfd");
}

void Wakeup::signal() const {
    eventfd_write(event_.get(), 1);
}

void Wakeup::clear() const {
    eventfd_t count = 0;
    eventfd_read(event_.get(), &count);
}

std::string error_text(int error) {
    return std::generic_category().message(error);
}

}  // namespace multidrop
