// Reads the mirror from many connections at once, and prints the rate and the latency as JSON.
#include <fmt/core.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <vector>

#include "base/descriptor.hpp"
#include "model/time.hpp"

using namespace multidrop;

namespace {

constexpr ssize_t reply_size = 9 + 2 * 12;

struct Client {
    Descriptor socket;
    std::uint8_t unit = 0;
    Instant due;
    Instant sent = never;  ///< Never, while it has no request outstanding.
};

Descriptor connect_to(int port) {
    Descriptor connection(socket(AF_INET, SOCK_STREAM, 0));
    const int on = 1;
    setsockopt(connection.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    const sockaddr_in address{
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    if (connect(connection.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        throw std::runtime_error("connect: " + error_text(errno));
    }
    return connection;
}

void ask(Client& client, Duration period) {
    const std::array<std::uint8_t, 12> request{0, 1, 0, 0, 0, 6, client.unit, 3, 0, 0, 0, 12};
    client.sent = Clock::now();
    client.due += period;
    send(client.socket.get(), request.data(), request.size(), MSG_NOSIGNAL);
}

Duration take_reply(Client& client) {
    std::array<std::uint8_t, 64> reply{};
    if (recv(client.socket.get(), reply.data(), reply.size(), 0) != reply_size || reply[6] != client.unit) {
        throw std::runtime_error(fmt::format("unit {} gave no values, but function {} and code {}",
                                             client.unit, reply[7], reply[8]));
    }
    return Clock::now() - std::exchange(client.sent, never);
}

/// Each client asks once a period, or as soon as it has its reply if that is later.
std::vector<Duration> load(std::vector<Client>& clients, Duration period, Instant end) {
    std::vector<pollfd> sockets;
    sockets.reserve(clients.size());
    for (const Client& client : clients) sockets.push_back({client.socket.get(), POLLIN, 0});
    std::vector<Duration> latencies;
    while (Clock::now() < end) {
        Instant next = Clock::now() + 100ms;
        for (Client& client : clients) {
            if (client.sent == never && client.due <= Clock::now()) ask(client, period);
            if (client.sent == never) next = std::min(next, client.due);
        }
        timespec timeout{};
        timeout.tv_nsec = std::max(next - Clock::now(), Duration{}) / 1ns;
        ppoll(sockets.data(), sockets.size(), &timeout, nullptr);
        for (std::size_t i = 0; i < clients.size(); ++i) {
            if (sockets[i].revents != 0) latencies.push_back(take_reply(clients[i]));
        }
    }
    return latencies;
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 5)
        throw std::runtime_error("usage: bench_mirror_load PORT CLIENTS SECONDS RATE (0: unlimited)");
    const int count = std::stoi(argv[2]);
    const double seconds = std::stod(argv[3]);
    const double rate = std::stod(argv[4]);
    const Duration period = rate > 0 ? from_seconds(count / rate) : 0s;
    prctl(PR_SET_TIMERSLACK, 1);

    std::vector<Client> clients(count);
    for (Client& client : clients) client.socket = connect_to(std::stoi(argv[1]));
    const Instant start = Clock::now();
    for (int i = 0; i < count; ++i) {
        clients[i].unit = static_cast<std::uint8_t>(i + 1);
        clients[i].due = start + period * i / count;
    }
    std::vector<Duration> latencies = load(clients, period, start + from_seconds(seconds));
    if (latencies.empty()) throw std::runtime_error("no reply came");
    std::ranges::sort(latencies);
    fmt::print("{{\"rate\": {}, \"p99\": {}}}\n", static_cast<double>(latencies.size()) / seconds,
               to_seconds(latencies[latencies.size() * 99 / 100]));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
