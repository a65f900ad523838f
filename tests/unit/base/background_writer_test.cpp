#include "base/background_writer.hpp"

#include <gtest/gtest.h>

#include <future>

namespace multidrop::log {
namespace {

TEST(BackgroundWriter, AStalledOutputCostsTheOldestLinesAndHoldsNobodyUp) {
    std::promise<void> stalled;
    std::promise<void> resumed;
    std::string written;
    {
        BackgroundWriter writer(
            3,
            [&](const std::string& line) {
                written += line;
                if (line != "a") return;
                stalled.set_value();
                resumed.get_future().wait();
            },
            std::chrono::minutes(1));
        writer.add("a");
        stalled.get_future().wait();
        for (const char* line : {"b", "c", "d", "e", "f"}) writer.add(line);
        resumed.set_value();
    }
    EXPECT_EQ(written, "adef");
}

TEST(BackgroundWriter, AnOutputThatNeverDrainsDoesNotHoldUpTheEnd) {
    std::promise<void> resumed;
    const auto written = std::make_shared<std::promise<std::string>>();
    {
        const auto stalled = std::make_shared<std::promise<void>>();
        BackgroundWriter writer(
            3,
            [stalled, written, resume = resumed.get_future().share()](const std::string& line) {
                stalled->set_value();
                resume.wait();
                written->set_value(line);
            },
            std::chrono::milliseconds(1));
        writer.add("a");
        writer.add("b");
        stalled->get_future().wait();
    }
    resumed.set_value();
    EXPECT_EQ(written->get_future().get(), "a");
}

}  // namespace
}  // namespace multidrop::log
