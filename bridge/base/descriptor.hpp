#pragma once

#include <string>
#include <utility>

namespace multidrop {

/// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int fd) : fd_(fd) {}
    Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(fd_, other.fd_);
        other.reset();
        return *this;
    }
    ~Descriptor() { reset(); }

    int get() const { return fd_; }
    explicit operator bool() const { return fd_ >= 0; }
    void reset();

private:
    int fd_ = -1;
};

/// Lets any thread end another's poll(). It stays readable until cleared.
class Wakeup {
public:
    Wakeup();

    int fd() const { return event_.get(); }
    void signal() const;
    void clear() const;

private:
    Descriptor event_;
};

/// The system's words for an errno value.
std::string error_text(int error);

}  // namespace multidrop
