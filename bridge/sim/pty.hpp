#pragma once

#include "base/descriptor.hpp"
#include "model/line.hpp"
#include "model/text.hpp"

namespace multidrop::sim {

/// A pseudo-terminal that stands for a serial adapter. Programs may open and close it as they like.
class Pty {
public:
    /// `link`, unless empty, becomes a symbolic link to it for as long as it exists. Throws
    /// std::runtime_error.
    Pty(const LineSettings& line, std::string link);
    Pty(const Pty&) = delete;
    Pty& operator=(const Pty&) = delete;
    ~Pty();

    /// What a master opens: the link, if there is one.
    const std::string& port() const { return link_.empty() ? device_ : link_; }

    int fd() const { return master_.get(); }
    Bytes read() const;
    /// What nobody reads is dropped.
    void write(ByteView bytes) const;
    /// As the master has set them.
    LineSettings line() const;

    /// Readable when a program has opened or closed the port; then call follow_users().
    int users_fd() const { return users_.get(); }
    void follow_users() const;

private:
    void make_link() const;

    Descriptor master_;
    Descriptor slave_;  ///< Held open, or the master side would hang up between users.
    Descriptor users_;
    std::string device_;
    std::string link_;
};

}  // namespace multidrop::sim
