#include <fmt/core.h>

#include "rig.hpp"

namespace multidrop::test {
namespace {

class Learning : public Rig {
protected:
    std::uint64_t refusals() const {
        return state()->failures[static_cast<std::size_t>(FailureKind::exception)];
    }

    void start_with_holes(int count) {
        for (int n = 0; n < count; ++n) fill(1, 2 * n, {static_cast<std::uint16_t>(n)});
        start(
            fmt::format("poll: 1min, devices: [{{name: d, address: 1, points: [{{name: 'p{{n}}', register: "
                        "0, repeat: {{count: {}, every: 2}}}}]}}]",
                        count));
    }
};

TEST_F(Learning, HolesCostOneRefusalEachAndValuesFlowMeanwhile) {
    start_with_holes(200);
    EXPECT_LT(run_until([&] { return value("p1") == "0"; }), 1500ms);
    run_until([&] { return state()->polls == 1; });
    EXPECT_EQ(value("p200"), "199");
    EXPECT_LT(link.sent.size(), 400U);

    run_for(10min);
    EXPECT_EQ(refusals(), 199U);
}

TEST_F(Learning, HolesAreTestedAgainEachHourWithoutLosingAValue) {
    start_with_holes(20);
    run_for(1min);
    on_publish = [&] { ASSERT_EQ(value("p1") + value("p20"), "019"); };
    run_for(90min);
    EXPECT_EQ(refusals(), 2 * 19U);
    for (int n = 0; n < 20; ++n) fill(1, 2 * n + 1, {0});
    run_for(1h);
    EXPECT_EQ(frames("").back(), "01 03 00 00 00 27");
}

TEST_F(Learning, AWriteUsesWhatPollsHaveLearned) {
    fill(1, 0, {0});
    fill(1, 2, {20});
    start_one(
        "points: [{name: u, register: 0, choices: [c, f]}, {name: sp, register: 2, access: write, cases: "
        "[{when: {u: c}}]}]");
    run_for(2s);
    EXPECT_EQ(set("sp", "21"), "ok 21");
    EXPECT_EQ(refusals(), 1U);
}

TEST_F(Learning, AWriteFindsAHoleThatNoPollCrosses) {
    fill(1, 0, {10});
    fill(1, 2, {90});
    fill(1, 100, {20});
    start_one(
        "points: [{name: low, register: 0, role: fact}, {name: high, register: 2, poll: 1h}, "
        "{name: sp, register: 100, access: write, min: low, max: high}]");
    run_for(2s);
    EXPECT_EQ(set("sp", "21"), "ok 21");
    EXPECT_EQ(set("sp", "22"), "ok 22");
    EXPECT_EQ(refusals(), 1U);
}

TEST_F(Learning, WithNoGapsAllowedAWriteOnlyRegisterIsNotRead) {
    fill(1, 0, {1, 0, 3});
    start_one(
        "max_gap: 0, points: [{name: a, register: 0}, {name: reset, register: 1, access: write, fixed_value: "
        "1}, {name: b, register: 2}]");
    run_for(500ms);
    EXPECT_EQ(frames(""), (std::vector<std::string>{"01 03 00 00 00 01", "01 03 00 02 00 01"}));
}

TEST_F(Learning, ADeviceThatAnswersOnlyWholeBlocksIsBackOnTheNextPoll) {
    for (const int refused_from : {0, 3}) {
        for (const int refused_polls : {1, 4}) {
            fill(1, 0, {1, 2, 3, 4});
            const Instant from = link.now() + refused_from * 1s;
            const Instant until = from + refused_polls * 1s - 500ms;
            devices[1].refuses = [&](const Bytes& request) {
                const bool whole = request[1] != 3 || word_at(request, 4) == 4;
                return whole && (link.now() < from || link.now() > until) ? 0 : 2;
            };
            start_one("points: [{name: 'p{n}', register: 0, access: write, repeat: {count: 4, every: 1}}]");
            run_for(until - link.now() + 1s);
            EXPECT_EQ(value("p1") + value("p4"), "14") << refused_from << ' ' << refused_polls;
            EXPECT_EQ(set("p2", "7"), "ok 7");
        }
    }
}

TEST_F(Learning, OneRefusalOfAReadThatHasWorkedSplitsNothing) {
    fill(1, 0, {1, 2, 3});
    start_one("points: [{name: a, register: 0}, {name: b, register: 2}]");
    run_for(1500ms);
    devices[1].refuses = [first = true](const Bytes&) mutable { return std::exchange(first, false) ? 2 : 0; };
    on_publish = [&] { ASSERT_EQ(value("a") + value("b"), "13"); };
    run_for(5s);
    EXPECT_EQ(frames("01 03 00 00 00 03").size(), link.sent.size());
}

TEST_F(Learning, OneDevicesHoleLeavesThePlanOfItsTwinAlone) {
    start_dws(2, "poll: 1s");
    devices[1].refuses = [](const Bytes& request) {
        return request[3] <= 7 && request[3] + request[5] > 7 ? 2 : 0;
    };
    run_for(1min);
    devices[1].registers[0] = 100;
    devices[2].registers[0] = 200;
    run_for(2s);
    EXPECT_EQ(value("temperature", 0), "10.0");
    EXPECT_EQ(value("temperature", 1), "20.0");
    EXPECT_LT(frames("01 03 00 00 00 0C").size(), 10U);
    EXPECT_GE(frames("02 03 00 00 00 0C").size(), 60U);
}

}  // namespace
}  // namespace multidrop::test
