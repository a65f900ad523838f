#include <random>

#include "bus/engine_fixture.hpp"

namespace multidrop::test {
namespace {

class ReplyTimesTest : public EngineTest {
protected:
    /// Reads 12 registers, and returns for how long after the reply the engine was still waiting.
    Duration read_after(Duration delay) {
        Bytes reply = hex("01 03 18");
        reply.resize(27, 7);
        link.on_request = [&](const Bytes&) { link.reply(with_crc(reply), delay); };
        link.waits = 0;
        const Outcome outcome = engine->exchange(target, twelve);
        EXPECT_TRUE(outcome);
        if (outcome) response_time = outcome->response_time;
        return link.now() - (link.sent.back().time + wire_time(target.line, 8 + 29) + delay);
    }

    const Request twelve{.location = {Table::holding, 0, 12}};
    Duration response_time{};
};

TEST_F(ReplyTimesTest, AKnownReplyTakesThreeWakeUpsAndNoLonger) {
    for (int i = 0; i < 2; ++i) read_after(20ms);
    const Duration measured = response_time;
    EXPECT_GT(link.waits, 10);
    for (int i = 0; i < 50; ++i) {
        EXPECT_LT(read_after(20ms), 1us);
        EXPECT_EQ(link.waits, 3);
        EXPECT_NEAR(to_seconds(response_time), to_seconds(measured), 1e-6);
    }
}

TEST_F(ReplyTimesTest, OneSlowReplyDelaysNoOtherAtTheStartOrAfterARefusal) {
    for (int round = 0; round < 2; ++round) {
        read_after(200ms);
        for (int i = 0; i < 3; ++i) {
            EXPECT_LT(read_after(5ms), 1us);
            EXPECT_LT(response_time, 7ms);
        }
        always(with_crc(hex("01 83 06")));
        EXPECT_FALSE(engine->exchange(target, twelve));
    }
}

TEST_F(ReplyTimesTest, ADeviceThatBecomesQuickIsSoonFollowed) {
    for (int i = 0; i < 5; ++i) read_after(200ms);
    for (int i = 0; i < 2; ++i) read_after(5ms);
    for (int i = 0; i < 5; ++i) {
        EXPECT_LT(read_after(5ms), 1us);
        EXPECT_LT(response_time, 7ms);
    }
    EXPECT_EQ(link.waits, 3);
}

TEST(ReplyTimes, AReplyIsMeasuredAgainEvenIfEachWakeUpIsLate) {
    const Location read{Table::holding, 0, 12};
    ReplyTimes times;
    for (int i = 0; i < 2; ++i) times.measured({}, read, {300ms, 30ms}, 20);
    for (int i = 0; i < 2; ++i) times.slept({}, read, times.expected({}, read).value().end + 1ms, 1);
    EXPECT_FALSE(times.expected({}, read));
    times.measured({}, read, {35ms, 30ms}, 20);
    EXPECT_LT(times.expected({}, read).value().end, 35ms);
}

// After a miss, the wait for a reply is as long as the response time. It must not end before a byte can come.
TEST_F(ReplyTimesTest, TheResponseTimeIncludesWhatAUartHoldsBack) {
    Bytes reply = hex("01 03 18");
    reply.resize(27, 7);
    reply = with_crc(reply);
    link.on_request = [&](const Bytes& request) {
        const Instant start = link.now() + wire_time(target.line, request.size()) + 5ms;
        link.arrive(ByteView(reply).first(14), start + wire_time(target.line, 14));
        link.arrive(ByteView(reply).subspan(14, 14), start + wire_time(target.line, 28));
        link.arrive(ByteView(reply).last(1), start + wire_time(target.line, 29 + 4));
    };
    for (int i = 0; i < 5; ++i) {
        EXPECT_NEAR(to_seconds(engine->exchange(target, twelve).value().response_time),
                    to_seconds(5ms + wire_time(target.line, 14)), 1e-6);
    }
}

TEST_F(ReplyTimesTest, ADeviceWithVaryingDelaysLosesHardlyAnyWireTime) {
    std::mt19937 random(485);
    Duration lost{};
    for (int i = 0; i < 2000; ++i) lost += read_after(5ms + random() % 45'000 * 1us);
    EXPECT_LT(lost, 2000 * 100us);
}

TEST_F(ReplyTimesTest, AfterARefusalTheNextOneIsNotSleptThrough) {
    for (int i = 0; i < 2; ++i) read_after(20ms);
    always(with_crc(hex("01 83 02")));
    EXPECT_FALSE(engine->exchange(target, twelve));
    EXPECT_FALSE(engine->exchange(target, twelve));
    EXPECT_LT(link.now() - link.sent.back().time, 20ms);
}

}  // namespace
}  // namespace multidrop::test
