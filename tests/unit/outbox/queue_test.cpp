#include <random>

#include "outbox/fixture.hpp"

namespace multidrop {
namespace {

TEST_F(OutboxTest, NumbersEachTopicFromOneAndKeepsTheOrder) {
    start();
    add(2, 0, "a");
    add(1, 0, "b");
    pass(Outbox::commit_delay);
    add(1, 0, "a");
    EXPECT_EQ(deliver(), (Numbers{1, 2, 1, 3}));
    EXPECT_EQ(outbox->bytes(), 0U);
}

TEST_F(OutboxTest, SendsAgainWhatALostConnectionDidNotAcknowledge) {
    start();
    add(3);
    const auto first = outbox->next();
    const auto second = outbox->next();
    outbox->acknowledge(first->ticket);
    outbox->rewind();
    ASSERT_TRUE(outbox->next());
    outbox->acknowledge(second->ticket);
    outbox->rewind();
    EXPECT_EQ(deliver(), (Numbers{2, 3}));
}

TEST_F(OutboxTest, AMessageCanBeAcknowledgedAfterItHasMovedToDisk) {
    start();
    add(2);
    const auto first = outbox->next();
    pass(Outbox::commit_delay);
    outbox->acknowledge(first->ticket);
    EXPECT_EQ(deliver(), Numbers{2});
}

TEST_F(OutboxTest, LeavesTheDiskAloneWhileTheBrokerKeepsUp) {
    start();
    outbox->expect({"a"}, now);
    const std::string before = contents(disk);
    for (int i = 0; i < 500; ++i) {
        add(1);
        pass(1s);
        ASSERT_EQ(deliver().size(), 1U);
    }
    EXPECT_EQ(outbox->maintain(now), never);
    EXPECT_TRUE(contents(disk) == before);
}

TEST_F(OutboxTest, WritesOnceACommitDelayInAnOutage) {
    start();
    outbox->expect({"a"}, now);
    int writes = 0;
    for (int second = 0; second < 100; ++second) {
        const std::string before = contents(disk);
        add(5);
        pass(1s);
        writes += contents(disk) != before ? 1 : 0;
    }
    EXPECT_EQ(writes, 10);
}

TEST_F(OutboxTest, ACleanStopKeepsMessagesAndNumbersEvenThroughAReboot) {
    start();
    add(5);
    deliver(2);
    stop();
    EXPECT_TRUE(fs::is_empty(settings.runtime_dir));
    start();
    add(1);
    EXPECT_EQ(deliver(), from_to(3, 6));
}

TEST_F(OutboxTest, AKillLosesNothingAndRepeatsNothingAcknowledged) {
    start();
    add(5);
    pass(Outbox::commit_delay);
    add(5);
    deliver(2);
    kill();
    start();
    add(1);
    EXPECT_EQ(deliver(), from_to(3, 11));
}

TEST_F(OutboxTest, AKillBetweenTheTwoFilesDoublesNothing) {
    start();
    add(5);
    kill();
    fs::copy(settings.runtime_dir, folder / "before");
    start();
    pass(Outbox::commit_delay);
    cut_power();
    fs::copy(folder / "before", settings.runtime_dir);
    start();
    EXPECT_EQ(deliver(), from_to(1, 5));
}

TEST_F(OutboxTest, APowerCutLosesOnlyTheLastBatchAndSeqSkipsAhead) {
    start();
    add(3);
    pass(Outbox::commit_delay);
    add(2);
    cut_power();
    start();
    add(1);
    EXPECT_EQ(deliver(), (Numbers{1, 2, 3, Outbox::reserved_block + 1}));
}

TEST_F(OutboxTest, NumbersAreReservedBeforeTheyRunOut) {
    settings = {.state_dir = settings.state_dir, .limit = 1024};
    start();
    add(Outbox::reserved_block / 2 + 2);
    kill();
    start();
    add(1);
    EXPECT_GT(deliver().back(), Outbox::reserved_block * 3 / 2);
}

TEST_F(OutboxTest, ARecentFileFromBeforeAnotherRunCannotTurnSeqBack) {
    start();
    add(1);
    deliver();
    kill();
    const std::string runtime_dir = std::exchange(settings.runtime_dir, "");
    start();
    add(1);
    const std::int64_t elsewhere = deliver().back();
    stop();
    settings.runtime_dir = runtime_dir;
    start();
    add(1);
    EXPECT_EQ(deliver(), Numbers{elsewhere + 1});
}

TEST_F(OutboxTest, PastTheLimitTheOldestGoAndAreCounted) {
    settings.limit = 100'000;
    start();
    for (int batch = 0; batch < 20; ++batch) {
        add(50, 500);
        pass(Outbox::commit_delay);
        ASSERT_LE(outbox->bytes(), settings.limit);
        ASSERT_LE(fs::file_size(disk), settings.limit * 3 / 2);
    }
    const auto dropped = static_cast<std::int64_t>(outbox->dropped());
    EXPECT_GT(dropped, 800);
    EXPECT_EQ(deliver(), from_to(dropped + 1, 1000));
    pass(0s);
    EXPECT_LE(fs::file_size(disk), 24U * 1024);
}

TEST_F(OutboxTest, AcknowledgingADroppedMessageTakesNoOther) {
    settings.limit = 1100;
    start();
    add(1, 500);
    const auto first = outbox->next();
    add(1, 500);
    add(1, 500);
    outbox->acknowledge(first->ticket);
    EXPECT_EQ(deliver(), (Numbers{2, 3}));
}

TEST_F(OutboxTest, AnyMixOfKillsStopsAndOutagesDeliversEachNumberOnceInOrder) {
    std::mt19937 random(485);
    start();
    Numbers delivered;
    int added = 0;
    for (int step = 0; step < 300; ++step) {
        const int count = static_cast<int>(random() % 6);
        switch (random() % 8) {
            case 0: kill(), start(); break;
            case 1: stop(), start(); break;
            case 2: pass(6s); break;
            case 3: outbox->next(), outbox->next(), outbox->rewind(); break;
            case 4:
            case 5: std::ranges::copy(deliver(count), std::back_inserter(delivered)); break;
            default: add(count), added += count;
        }
    }
    std::ranges::copy(deliver(), std::back_inserter(delivered));
    EXPECT_EQ(delivered, from_to(1, added));
}

}  // namespace
}  // namespace multidrop
