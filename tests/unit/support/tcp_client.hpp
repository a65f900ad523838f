#pragma once

#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>

#include <stdexcept>

#include "base/descriptor.hpp"
#include "model/text.hpp"

namespace multidrop::test {

/// A blocking client on loopback. Only a failing test waits out its patience.
class TcpClient {
public:
    explicit TcpClient(std::uint16_t port, const char* from = "127.0.0.1")
        : socket_(socket(AF_INET, SOCK_STREAM, 0)) {
        sockaddr_in address{.sin_family = AF_INET};
        const auto* generic = reinterpret_cast<const sockaddr*>(&address);
        inet_pton(AF_INET, from, &address.sin_addr);
        if (bind(socket_.get(), generic, sizeof address) != 0) throw std::runtime_error("cannot bind");
        address.sin_port = htons(port);
        address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        if (connect(socket_.get(), generic, sizeof address) != 0) throw std::runtime_error("cannot connect");
    }

    void send(std::string_view text) { ::send(socket_.get(), text.data(), text.size(), MSG_NOSIGNAL); }

    /// Fewer bytes only if the server closes.
    std::string receive(std::size_t size) {
        std::string text(size, '\0');
        std::size_t filled = 0;
        while (filled < size) {
            if (!readable(30'000)) throw std::runtime_error("the server neither answers nor closes");
            const ssize_t got = recv(socket_.get(), &text[filled], size - filled, 0);
            if (got <= 0) break;
            filled += got;
        }
        text.resize(filled);
        return text;
    }

    bool gets_closed() { return receive(1).empty(); }

    bool readable(int milliseconds = 0) {
        pollfd query{.fd = socket_.get(), .events = POLLIN};
        return poll(&query, 1, milliseconds) > 0;
    }

private:
    Descriptor socket_;
};

}  // namespace multidrop::test
