#pragma once

#include "net/tcp_server.hpp"
#include "store/store.hpp"

namespace multidrop {

/// Serves /metrics, /healthz, /api/v1/status and the status page, all from memory.
class WebServer {
public:
    /// Binds at once, or throws std::runtime_error. It listens to the store for the page's trend lines, and
    /// calls `metrics` on a thread of its own.
    WebServer(IoThread& io, const HttpSettings& settings, Store& store, std::function<std::string()> metrics);
    ~WebServer();

    std::uint16_t port() const { return server_.port(); }

private:
    class Routes;

    std::unique_ptr<Routes> routes_;
    net::TcpServer server_;
};

}  // namespace multidrop
