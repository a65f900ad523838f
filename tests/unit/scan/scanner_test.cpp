#include "scan/scanner.hpp"

#include <algorithm>

#include "scan/traffic_scan.hpp"
#include "sim/test_bench.hpp"

namespace multidrop::scan {
namespace {

using Kind = Warning::Kind;
using Ending = ScanResult::Ending;
using Lines = std::vector<std::string>;

/// The simulated segment as a link, on its virtual clock.
class BenchLink final : public Link {
public:
    BenchLink(std::initializer_list<std::string> devices) : bench(devices) {}

    Instant now() const override { return bench.now; }
    bool is_open() const override { return true; }
    LinkStatus open() override { return {}; }
    void close() override {}
    LinkStatus configure(const LineSettings& line, ParityErrors /*parity_errors*/) override {
        if (line.baud == refused_baud) return tl::unexpected<std::string>("not that rate");
        bench.line = line;
        bench.segment.set_port_line(line);
        return {};
    }
    LinkStatus send(ByteView bytes) override {
        if (now() >= unplugged_at) return tl::unexpected<std::string>("unplugged");
        bench.write(bytes);
        return {};
    }
    LinkStatus receive(Bytes& into, Instant until, Wake /*wake*/) override {
        while (held_.empty() && now() < until) step(until);
        into.insert(into.end(), held_.begin(), held_.end());
        held_.clear();
        return {};
    }
    void sleep(Instant until, Wake /*wake*/) override {
        while (now() < until) step(until);
    }

    sim::TestBench bench;
    int refused_baud = 0;
    Instant unplugged_at = never;

private:
    void step(Instant until) {
        bench.now = std::clamp(bench.segment.next_event(), bench.now, until);
        std::ranges::copy(bench.segment.advance(bench.now), std::back_inserter(held_));
    }

    Bytes held_;
};

ScanJob job_for(Search search) {
    static const std::vector<SharedProfile> shipped = [] {
        std::vector<SharedProfile> all;
        const ProfilePath path{"config/profiles"};
        for (const std::string& name : profile_names(path)) all.push_back(load_profile(name, path));
        return all;
    }();
    return {.port = {.text = "/dev/ttyUSB0"}, .search = std::move(search), .profiles = shipped};
}

ScanJob standard_pass(std::vector<int> addresses = {}) {
    return job_for({.addresses = std::move(addresses),
                    .bauds = {9600},
                    .parities = {Parity::none},
                    .stop_bits = {1},
                    .protocols = {Protocol::modbus},
                    .crcs = {Crc::a001}});
}

/// "ADDRESS PROFILE", sorted.
Lines names_in(const ScanResult& result) {
    Lines names;
    for (const FoundDevice& device : result.devices) {
        const auto& profile = device.identity.profile;
        names.push_back(std::to_string(device.target.address) + ' ' +
                        (profile ? (*profile)->name : "unknown"));
    }
    std::ranges::sort(names);
    return names;
}

Segment configured(const ScanJob& job, const ScanResult& result) {
    return parse_config("gateway: test\n" + configuration_for(job.port, result), "config/scan.yaml")
        .segments.at(0);
}

/// tests/e2e/test_catalogue.py scans the others, whose model codes the simulator does not know.
TEST(Scanner, NamesTheSimulatorsInstrumentsAndWritesNothing) {
    for (const std::string name :
         {"eastron-sdm120", "eastron-sdm630", "eyc-fts9x", "greystone-dw", "greystone-dw-outside",
          "greystone-ntrc", "newport-ith", "newport-ith-ascii", "peacefair-pzem016", "waveshare-relay-8",
          "xy-md02"}) {
        const SharedProfile profile = load_profile(name, {"config/profiles"});
        BenchLink link{profile->name + "@7"};
        const ScanResult result = Scanner(link, job_for({.addresses = {7}, .bauds = {9600}})).run();
        ASSERT_EQ(result.devices.size(), 1U) << profile->name;
        const Identity& identity = result.devices.front().identity;
        ASSERT_TRUE(identity.profile) << profile->name << ": " << describe(identity);
        EXPECT_TRUE((*identity.profile)->points == profile->points)
            << profile->name << ": " << describe(identity);
        EXPECT_TRUE(result.warnings.empty()) << profile->name;
        EXPECT_EQ(link.bench.segment.statistics.writes, 0U);
    }
}

TEST(Scanner, FindsMixedSettingsWithinTenMinutesAndConfiguresThem) {
    BenchLink link{
        "greystone-dw@1",       "greystone-ntrc@250,crc=8408", "eyc-fts9x@4,baud=19200,parity=even",
        "newport-ith-ascii@20", "newport-ith@99,baud=4800",    "greystone-dw@9,baud=2400,stop_bits=2"};
    ScanJob job = job_for({});
    job.time_limit = 10min;
    job.time_without_find = 1min;
    const ScanResult result = Scanner(link, job).run();
    EXPECT_EQ(names_in(result), (Lines{"1 greystone-dw", "20 newport-ith-ascii", "250 greystone-ntrc",
                                       "4 eyc-fts9x", "9 greystone-dw", "99 newport-ith"}));
    EXPECT_EQ(result.ending, Ending::time_limit);
    EXPECT_EQ(link.bench.count(sim::RequestResult::too_soon), 0U);
    const Segment segment = configured(job, result);
    ASSERT_EQ(segment.devices.size(), result.devices.size());
    for (const Device& device : segment.devices) {
        EXPECT_EQ(std::ranges::count(result.devices, device.target, &FoundDevice::target), 1) << device.name;
    }
}

TEST(Scanner, StopsWhenNothingMoreIsFoundButTriesEveryAddressAtAFoundSetting) {
    BenchLink link{"greystone-dw@1", "greystone-dw@255", "newport-ith-ascii@4", "newport-ith-ascii@199"};
    ScanJob job = job_for({});
    job.time_without_find = 10s;
    const Instant start = link.now();
    const ScanResult result = Scanner(link, job).run();
    EXPECT_EQ(names_in(result),
              (Lines{"1 greystone-dw", "199 newport-ith-ascii", "255 greystone-dw", "4 newport-ith-ascii"}));
    EXPECT_EQ(result.ending, Ending::no_more_finds);
    EXPECT_LT(link.now() - start, 90s);
}

TEST(Scanner, FindsOneOfEachFamilyAtFactorySettingsAndStopsEarly) {
    BenchLink link{"greystone-dw@1", "greystone-ntrc@3", "eyc-fts9x@4", "newport-ith@5",
                   "newport-ith-ascii@6"};
    ScanJob job = job_for({});
    job.time_limit = 10min;
    job.time_without_find = 1min;
    const ScanResult result = Scanner(link, job).run();
    EXPECT_EQ(result.devices.size(), 5U);
    EXPECT_EQ(result.ending, Ending::no_more_finds);
}

TEST(Scanner, DoesNotStopEarlyBeforeItsFirstFind) {
    BenchLink link{"greystone-dw@3,baud=4800"};
    ScanJob job = job_for({});
    job.time_without_find = 1s;
    EXPECT_EQ(names_in(Scanner(link, job).run()), Lines{"3 greystone-dw"});
}

TEST(Scanner, AQuickPassOverEveryAddressTakesUnderThirtySecondsOfWireTime) {
    BenchLink link{"greystone-dw@255"};
    const Instant start = link.now();
    const ScanResult result = Scanner(link, standard_pass()).run();
    EXPECT_EQ(names_in(result), Lines{"255 greystone-dw"});
    EXPECT_EQ(result.tried, 255U);
    EXPECT_LT(link.now() - start, 30s);
}

TEST(Scanner, FindsAMeterAtItsOtherFactoryRateWithinAMinute) {
    BenchLink link{"eastron-sdm120@1,baud=2400"};
    ScanJob job = job_for({});
    job.time_limit = 1min;
    const ScanResult result = Scanner(link, job).run();
    ASSERT_EQ(names_in(result), Lines{"1 eastron-sdm120"});
    EXPECT_EQ(configured(job, result).devices.at(0).target.line.baud, 2400);
}

TEST(Scanner, FollowsALateReplyToItsSenderWhateverItRunsInto) {
    for (int delay = 50; delay <= 350; delay += 12) {
        BenchLink link{"greystone-dw@5,delay=" + std::to_string(delay) + "ms", "greystone-ntrc@6",
                       "greystone-dw@11"};
        const ScanResult result =
            Scanner(link, standard_pass({1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13})).run();
        EXPECT_EQ(names_in(result), (Lines{"11 greystone-dw", "5 greystone-dw", "6 greystone-ntrc"}))
            << delay;
        EXPECT_TRUE(result.warnings.empty()) << delay;
    }
}

TEST(Scanner, ConfiguresTheTimeOutAndPauseThatADeviceNeeds) {
    BenchLink link{"greystone-dw@1,delay=900ms", "greystone-ntrc@2,deaf=80ms"};
    ScanJob job = standard_pass({1, 2});
    job.search.thorough = true;
    job.search.timeout = 2s;
    const Segment segment = configured(job, Scanner(link, job).run());
    EXPECT_EQ(segment.devices.at(0).target.timeout, 2s);
    EXPECT_GE(segment.devices.at(1).target.pause, 80ms);
}

TEST(Scanner, FindsTextMetersThatDoNotSayWhoTheyAre) {
    BenchLink quiet{"newport-ith-ascii@3,echo=off", "newport-ith-ascii@4,echo=off,line_feed=on"};
    const ScanJob job =
        job_for({.addresses = {1, 2, 3, 4, 5}, .bauds = {9600}, .protocols = {Protocol::iseries}});
    EXPECT_EQ(names_in(Scanner(quiet, job).run()), (Lines{"3 newport-ith-ascii", "4 newport-ith-ascii"}));

    BenchLink alone{"newport-ith-ascii@3,rs485=off"};
    const Segment segment = configured(job, Scanner(alone, job).run());
    ASSERT_EQ(segment.devices.size(), 1U);
    EXPECT_TRUE(segment.devices.front().target.point_to_point);
}

TEST(Scanner, FindsAndNamesADeviceThatSpeaksModbusAscii) {
    BenchLink link{"greystone-dw@2,protocol=modbus_ascii,data_bits=7,parity=even", "greystone-ntrc@3"};
    const ScanResult result = Scanner(link, job_for({.addresses = {1, 2, 3}, .bauds = {9600}})).run();
    ASSERT_EQ(names_in(result), (Lines{"2 greystone-dw", "3 greystone-ntrc"}));
    EXPECT_EQ(describe_setting(result.devices.back().target, Transport::serial), "9600 7E1 modbus_ascii");
    EXPECT_TRUE(result.warnings.empty());
}

TEST(Scanner, ReportsTwoDevicesOnOneAddress) {
    for (const char* second : {"greystone-ntrc@2", "greystone-dw@2,delay=150ms", "newport-ith-ascii@2"}) {
        BenchLink link{"greystone-dw@2", second};
        const ScanJob job = job_for({.addresses = {1, 2, 3}, .bauds = {9600}});
        const ScanResult result = Scanner(link, job).run();
        ASSERT_EQ(result.warnings.size(), 1U) << second;
        EXPECT_EQ(result.warnings.front().kind, Kind::shared_address) << second;
        EXPECT_EQ(result.warnings.front().address, 2) << second;
        EXPECT_LE(configured(job, result).devices.size(), 1U);
    }
}

TEST(Scanner, SendsNothingOverAReplyThatWaitsInAFifo) {
    BenchLink link{"greystone-dw@2,baud=300"};
    link.bench.segment.wire.adapter.fifo = 16;
    link.bench.segment.faults.glitch = true;
    ScanJob job = standard_pass({1, 2, 3});
    job.search.bauds = {300};
    const ScanResult result = Scanner(link, job).run();
    EXPECT_EQ(names_in(result), Lines{"2 greystone-dw"});
    EXPECT_TRUE(result.warnings.empty());
    EXPECT_EQ(link.bench.count(sim::RequestResult::collided) + link.bench.count(sim::RequestResult::too_soon),
              0U);
}

TEST(Scanner, WaitsForAReplyToThePortsEarlierUser) {
    BenchLink link{"greystone-dw@2,delay=1200ms", "greystone-ntrc@3"};
    ASSERT_FALSE(Engine(link, {}).exchange({.address = 2}, {}));
    const ScanResult result = Scanner(link, standard_pass({3})).run();
    EXPECT_EQ(names_in(result), Lines{"3 greystone-ntrc"});
    EXPECT_TRUE(result.warnings.empty());
}

TEST(Scanner, AnEchoIsNoDevice) {
    BenchLink link{"greystone-dw@2"};
    link.bench.segment.faults.echo = true;
    const ScanJob job = job_for({.addresses = {1, 2, 3}, .bauds = {9600}});
    const ScanResult result = Scanner(link, job).run();
    EXPECT_EQ(names_in(result), Lines{"2 greystone-dw"});
    EXPECT_TRUE(configured(job, result).port.echo);
}

TEST(Scanner, ReportsAnotherMasterAndAStreamingMeter) {
    BenchLink shared{"greystone-dw@2"};
    shared.bench.segment.faults.other_master = 700ms;
    const ScanResult result = Scanner(shared, standard_pass()).run();
    EXPECT_TRUE(result.has_warning(Kind::other_master));
    EXPECT_FALSE(result.has_warning(Kind::shared_address));

    BenchLink streaming{"newport-ith-ascii@1,rs485=off,continuous=on"};
    EXPECT_TRUE(Scanner(streaming, standard_pass({1})).run().has_warning(Kind::streaming));
}

TEST(Scanner, GivesUpOnALineThatIsNeverSilent) {
    BenchLink link{"greystone-dw@2"};
    link.bench.segment.faults.continuous_noise = true;
    const ScanResult result = Scanner(link, standard_pass()).run();
    EXPECT_EQ(result.ending, Ending::failed);
    EXPECT_TRUE(result.devices.empty());
}

TEST(Scanner, GoesOnPastARateThatThePortRefusesAndKeepsItsResultWhenThePortGoes) {
    BenchLink link{"greystone-dw@2,baud=19200"};
    link.refused_baud = 9600;
    link.unplugged_at = link.now() + 1min;
    const ScanResult result = Scanner(link, job_for({})).run();
    EXPECT_EQ(names_in(result), Lines{"2 greystone-dw"});
    EXPECT_TRUE(result.has_warning(Kind::port));
    EXPECT_EQ(result.failure, "unplugged");
}

TEST(TrafficScan, FindsTheLineAndTheRequestsWithoutSending) {
    const std::pair<const char*, const char*> cases[] = {{"", "9600 8N1"},
                                                         {",baud=19200,parity=even", "19200 8E1"},
                                                         {",baud=2400,parity=odd,crc=8408", "2400 8O1"}};
    for (const auto& [settings, line] : cases) {
        BenchLink link{std::string("greystone-dw@7") + settings};
        link.bench.segment.faults.other_master = 1s;
        const TrafficResult result = scan_traffic(link, {.time_limit = 1min});
        ASSERT_EQ(result.requests.size(), 1U) << settings;
        EXPECT_EQ(describe(result.line.value()), line);
        const RequestSummary& summary = result.requests.front();
        EXPECT_EQ(summary.target.address, 7);
        EXPECT_EQ(summary.replies, summary.requests);
        EXPECT_NEAR(to_seconds(summary.period().value()), 1, 0.01);
        EXPECT_EQ(link.bench.segment.statistics.requests, 0U);
    }
}

TEST(TrafficScan, FramesFromAnEarlierSettingProveNothing) {
    BenchLink link{"greystone-dw@7,baud=19200"};
    link.bench.segment.faults.other_master = 1s;
    ASSERT_TRUE(link.configure({.baud = 19200}, ParityErrors::mark));
    link.sleep(link.now() + 3s, Wake::no);
    EXPECT_EQ(describe(scan_traffic(link, {.time_limit = 1min}).line.value()), "19200 8N1");
}

TEST(TrafficScan, TakesNoiseForNoSetting) {
    BenchLink link{"greystone-dw@7"};
    link.bench.segment.faults.continuous_noise = true;
    const TrafficResult result = scan_traffic(link, {.time_limit = 5s});
    EXPECT_FALSE(result.line);
    EXPECT_GT(result.bytes, 1000U);
}

TEST(Scanner, AnyPortNameSurvivesTheConfiguration) {
    const ScanJob job{.port = {.text = R"(/dev/a "b" #c: ${d} \e)"}};
    EXPECT_EQ(configured(job, {}).port.text, job.port.text);
}

}  // namespace
}  // namespace multidrop::scan
