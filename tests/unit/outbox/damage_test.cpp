#include <sys/resource.h>

#include <csignal>

#include "outbox/fixture.hpp"

namespace multidrop {
namespace {

/// Written by release 1.0.0 at a clean stop: three messages for "multidrop/plant/outside/telemetry", whose
/// seq are 3 to 5. Every later release must open it. Never regenerate it.
constexpr const char* version_1 = "tests/unit/outbox/version-1.sqlite3";

void overwrite(const fs::path& file, std::size_t offset, const std::string& bytes) {
    std::fstream stream(file, std::ios::binary | std::ios::in | std::ios::out);
    stream.seekp(static_cast<std::streamoff>(offset)) << bytes;
}

/// While it lives, no file grows past a size.
class FullDisk {
public:
    explicit FullDisk(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
        getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit limit{bytes, before_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limit);
    }
    ~FullDisk() {
        setrlimit(RLIMIT_FSIZE, &before_);
        std::signal(SIGXFSZ, handler_);
    }

private:
    void (*handler_)(int);
    rlimit before_ = {};
};

TEST_F(OutboxTest, OpensAFileOfFormatVersion1) {
    fs::create_directory(settings.state_dir);
    fs::copy_file(version_1, disk);
    start();
    const auto first = outbox->next();
    ASSERT_TRUE(first);
    EXPECT_EQ(first->message.topic, "multidrop/plant/outside/telemetry");
    EXPECT_EQ(first->message.payload, R"({"time":"2026-01-31T08:15:00.250Z","seq":3,)"
                                      R"("values":{"temperature":21.5},"units":{"temperature":"°C"}})");
    EXPECT_EQ(outbox->size(), 3U);
    std::int64_t seq = 0;
    outbox->add({{first->message.topic, [&](std::int64_t given) { return std::to_string(seq = given); }}},
                now);
    EXPECT_EQ(seq, 6);
}

TEST_F(OutboxTest, LeavesAFileOfANewerFormatUntouched) {
    fs::create_directory(settings.state_dir);
    fs::copy_file(version_1, disk);
    constexpr std::size_t user_version_low_byte = 63;
    overwrite(disk, user_version_low_byte, "\2");
    const std::string before = contents(disk);
    start();
    add(2);
    pass(Outbox::commit_delay);
    EXPECT_NE(outbox->problem().find("newer release"), std::string::npos) << outbox->problem();
    EXPECT_EQ(deliver(), (Numbers{1, 2}));
    stop();
    EXPECT_TRUE(contents(disk) == before);
    EXPECT_EQ(std::distance(fs::directory_iterator(settings.state_dir), {}), 1);
}

TEST_F(OutboxTest, SetsEachCorruptFileAsideAndStartsANewOne) {
    fs::create_directory(settings.state_dir);
    for (const std::string number : {"1", "2"}) {
        const std::string rubbish = number + std::string(5000, 'x');
        std::ofstream(disk) << rubbish;
        start();
        add(1);
        stop();
        EXPECT_EQ(contents(disk.string() + ".corrupt-" + number), rubbish);
    }
    start();
    EXPECT_EQ(outbox->problem(), "");
    EXPECT_EQ(deliver(), Numbers{1});
}

TEST_F(OutboxTest, AChangedDigitIsNeverSent) {
    start();
    add(3, 20);
    stop();
    overwrite(disk, contents(disk).find("2...................."), "7");
    start();
    add(1);
    EXPECT_EQ(deliver(), (Numbers{1, 4}));
    EXPECT_EQ(outbox->dropped(), 2U);
    EXPECT_TRUE(fs::exists(disk.string() + ".corrupt-1"));
}

TEST_F(OutboxTest, DamageToAnyPageStopsNothing) {
    start();
    add(60, 300);
    stop();
    const std::string sound = contents(disk);
    for (std::size_t offset = 0; offset < sound.size(); offset += 1021) {
        std::ofstream(disk, std::ios::binary) << sound;
        overwrite(disk, offset, std::string(24, '\x81'));
        start();
        add(1, 0, "b");
        const Numbers sent = deliver();
        ASSERT_FALSE(sent.empty()) << offset;
        EXPECT_EQ(Numbers(sent.begin(), sent.end() - 1), from_to(1, std::ssize(sent) - 1)) << offset;
        EXPECT_EQ(sent.back(), 1) << offset;
        stop();
    }
}

TEST_F(OutboxTest, AFullDiskKeepsMessagesInMemoryUntilThereIsRoom) {
    settings.runtime_dir.clear();
    start();
    add(10, 500);
    pass(Outbox::commit_delay);
    {
        const FullDisk full(fs::file_size(disk));
        add(90, 500);
        pass(Outbox::commit_delay);
        EXPECT_NE(outbox->problem(), "");
        EXPECT_EQ(deliver(5), from_to(1, 5));
    }
    pass(Outbox::commit_delay);
    EXPECT_EQ(outbox->problem(), "");
    kill();
    start();
    EXPECT_EQ(deliver(), from_to(6, 100));
}

TEST_F(OutboxTest, WithNoDiskMemoryIsBoundedAndTheOldestGo) {
    std::ofstream(settings.state_dir) << "a file where the folder should be";
    start();
    add(100, 100'000);
    pass(Outbox::commit_delay);
    EXPECT_NE(outbox->problem().find("cannot create its folder"), std::string::npos) << outbox->problem();
    EXPECT_LE(outbox->bytes(), Outbox::recent_limit);
    const auto dropped = static_cast<std::int64_t>(outbox->dropped());
    EXPECT_GT(dropped, 0);
    stop();
    start();
    add(1);
    EXPECT_EQ(deliver(), from_to(dropped + 1, 101));
}

TEST_F(OutboxTest, AFullRuntimeFolderLosesNothingAndSeqNeverRepeats) {
    start();
    add(1);
    {
        const FullDisk full(32 * 1024);
        add(99, 500);
    }
    EXPECT_EQ(deliver(), from_to(1, 100));
    kill();
    start();
    add(1);
    EXPECT_EQ(deliver(), Numbers{Outbox::reserved_block + 1});
}

TEST_F(OutboxTest, ASecondGatewayKeepsOutOfTheSameFolder) {
    start();
    add(1);
    pass(Outbox::commit_delay);
    const Outbox second(settings, now);
    EXPECT_NE(second.problem().find("another gateway"), std::string::npos) << second.problem();
    EXPECT_EQ(second.size(), 0U);
    EXPECT_EQ(deliver(), Numbers{1});
}

}  // namespace
}  // namespace multidrop
