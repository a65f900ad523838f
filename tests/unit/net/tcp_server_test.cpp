#include "net/tcp_server.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <list>

#include "net/event_loop.hpp"
#include "support/tcp_client.hpp"

namespace multidrop::test {
namespace {

using namespace net;

constexpr std::size_t limit = 8;
constexpr std::size_t large = 4U << 20U;

/// A request is one letter: 'p' for a ping, 'l' for a large reply, 's' to be suspended, 'd' for a deadline.
class LetterSession final : public Session {
public:
    LetterSession(Connection& connection, std::vector<std::function<void()>>& suspended)
        : connection_(connection), suspended_(suspended) {}

    void proceed(ByteView received) override {
        if (received.empty()) return connection_.receive(later());
        connection_.note_request();
        switch (received[0]) {
            case 'l': return connection_.send("", std::make_shared<const std::string>(large, 'x'), later());
            case 'd': return connection_.receive(Clock::now() + 20ms);
            case 's':
                suspended_.emplace_back([this, resume = connection_.suspend()] {
                    resume([this] { connection_.send("r", nullptr, later()); });
                });
                ::send(connection_.fd(), "s", 1, MSG_NOSIGNAL);
                return;
            default: return connection_.send("p", nullptr, later());
        }
    }

private:
    static Instant later() { return Clock::now() + 1h; }

    Connection& connection_;
    std::vector<std::function<void()>>& suspended_;
};

class TcpServerTest : public testing::Test {
protected:
    TcpServer::Options options(ListenAddress listen = {}) {
        return {.section = "test",
                .listen = std::move(listen),
                .max_connections = limit,
                .max_unsent_bytes = 2 * large,
                .make_session = [this](Connection& each) {
                    return std::make_unique<LetterSession>(each, suspended);
                }};
    }

    std::string failure_to_listen(ListenAddress listen) {
        try {
            const TcpServer second(*io, options(std::move(listen)));
        } catch (const std::runtime_error& error) {
            return error.what();
        }
        return "";
    }

    static bool ask(TcpClient& client, const char* letter = "p") {
        client.send(letter);
        return !client.receive(1).empty();
    }

    std::vector<std::function<void()>> suspended;
    std::optional<IoThread> io{std::in_place};
    std::optional<TcpServer> server{std::in_place, *io, options()};
    std::uint16_t port = server->port();
    std::list<TcpClient> clients;
};

TEST_F(TcpServerTest, ATakenPortIsNamedWithTheCure) {
    const std::string number = std::to_string(port);
    EXPECT_EQ(failure_to_listen({.port = port}), "test: cannot listen on 127.0.0.1:" + number +
                                                     ": Address already in use; stop what uses the port " +
                                                     "(ss -ltnp 'sport = :" + number +
                                                     "' names it) or change test.listen");
}

TEST_F(TcpServerTest, SilentClientsDisplaceEachOtherAndNotOneThatPollsSeldom) {
    TcpClient regular(port);
    ASSERT_TRUE(ask(regular));
    for (std::size_t i = 0; i < 5 * limit; ++i) clients.emplace_back(port);
    TcpClient newcomer(port);
    EXPECT_TRUE(ask(newcomer));
    EXPECT_TRUE(ask(regular));
    EXPECT_TRUE(clients.front().gets_closed());
}

TEST_F(TcpServerTest, AmongRealClientsTheIdlestMakesRoom) {
    for (std::size_t i = 0; i < limit; ++i) ASSERT_TRUE(ask(clients.emplace_back(port)));
    ASSERT_TRUE(ask(clients.front()));
    TcpClient first(port);
    TcpClient second(port);
    EXPECT_TRUE(ask(second));
    EXPECT_TRUE(ask(first));
    EXPECT_TRUE(ask(clients.front()));
    EXPECT_TRUE(std::next(clients.begin())->gets_closed());
}

TEST_F(TcpServerTest, ABacklogOfCallersIsTakenInFewTurnsOfABusyLoop) {
    constexpr std::size_t callers = 64;
    std::size_t turns = 0;
    TcpServer::Options roomy = options();
    roomy.max_connections = 2 * callers;
    std::size_t taken = 0;
    roomy.admits = [&](const std::string&) { return ++taken > 0; };
    server.emplace(*io, roomy);
    const std::function<void()> other_work = [&] {
        ++turns;
        if (taken < callers) io->loop()->post(other_work);
    };
    io->run([&] {
        for (std::size_t i = 0; i < callers; ++i) clients.emplace_back(server->port());
        other_work();
    });
    ASSERT_TRUE(ask(clients.back()));
    server.reset();
    io.reset();
    EXPECT_LT(turns, callers / 4);
}

TEST_F(TcpServerTest, AClientThatWaitsForUsIsNotEvicted) {
    for (std::size_t i = 0; i < limit; ++i) ASSERT_TRUE(ask(clients.emplace_back(port), "s"));
    TcpClient newcomer(port);
    newcomer.send("p");
    EXPECT_FALSE(newcomer.readable(50));
    io->run([&] {
        for (const auto& resume : suspended) resume();
    });
    for (TcpClient& client : clients) EXPECT_EQ(client.receive(1), "r");
    EXPECT_EQ(newcomer.receive(1), "p");
}

TEST_F(TcpServerTest, RepliesThatNobodyTakesAreBounded) {
    for (int i = 0; i < 3; ++i) ASSERT_TRUE(ask(clients.emplace_back(port), "l"));
    EXPECT_EQ(clients.back().receive(large - 1).size(), large - 1);
    const auto cut_off = [](TcpClient& client) { return client.receive(large - 1).size() < large - 1; };
    EXPECT_EQ(std::count_if(clients.begin(), std::prev(clients.end()), cut_off), 1);
}

TEST_F(TcpServerTest, AConnectionClosesAtItsDeadline) {
    TcpClient client(port);
    client.send("d");
    EXPECT_TRUE(client.gets_closed());
}

TEST_F(TcpServerTest, StoppingClosesEverythingAndFreesThePort) {
    TcpClient client(port);
    ASSERT_TRUE(ask(client));
    server.reset();
    EXPECT_TRUE(client.gets_closed());
    EXPECT_EQ(failure_to_listen({.port = port}), "");
}

TEST_F(TcpServerTest, ResumingAfterTheServerAndItsThreadAreGoneDoesNothing) {
    TcpClient client(port);
    ASSERT_TRUE(ask(client, "s"));
    server.reset();
    suspended.at(0)();
    io.reset();
    suspended.at(0)();
    EXPECT_TRUE(client.gets_closed());
}

}  // namespace
}  // namespace multidrop::test
