#include "profiles/instrument.hpp"

namespace multidrop {
namespace {

constexpr std::string_view pzem_reply = "08 D1 00 6C 00 00 00 F4 00 00 00 26 00 00 01 F4 00 64 00 00";
constexpr std::string_view float_230 = "43 66 33 33";
constexpr std::string_view float_50 = "42 48 00 00";

std::string zeros(std::size_t bytes) {
    return to_hex(Bytes(bytes));
}

TEST(Eastron, ReadsEachFloatFromItsInputRegister) {
    struct Row {
        const char* point;
        int address;
        const char* unit;
    };
    const auto expect = [](const char* profile, const std::string& point, int address,
                           const std::string& unit) {
        EXPECT_EQ(Instrument(profile).holds(address, float_230, Table::input).value(point), "230.2" + unit)
            << point;
    };
    for (const Row& row : {Row{"voltage", 0x00, " V"},
                           {"current", 0x06, " A"},
                           {"power", 0x0C, " W"},
                           {"apparent_power", 0x12, " VA"},
                           {"reactive_power", 0x18, " var"},
                           {"power_factor", 0x1E, ""}}) {
        expect("eastron-sdm120", row.point, row.address, row.unit);
        for (int phase = 0; phase < 3; ++phase) {
            expect("eastron-sdm630", row.point + ("_l" + std::to_string(phase + 1)), row.address + 2 * phase,
                   row.unit);
        }
    }
    for (const Row& row : {Row{"power", 0x34, " W"},
                           {"apparent_power", 0x38, " VA"},
                           {"reactive_power", 0x3C, " var"},
                           {"power_factor", 0x3E, ""}}) {
        expect("eastron-sdm630", row.point, row.address, row.unit);
    }
    for (const char* profile : {"eastron-sdm120", "eastron-sdm630"}) {
        for (const Row& row : {Row{"frequency", 0x46, " Hz"},
                               {"energy_import", 0x48, " kWh"},
                               {"energy_export", 0x4A, " kWh"},
                               {"energy_total", 0x156, " kWh"}}) {
            expect(profile, row.point, row.address, row.unit);
        }
        EXPECT_EQ(shipped(profile)->max_read, 80);
    }
}

TEST(Peacefair, ReadsAWholeReply) {
    const Instrument it = Instrument("peacefair-pzem016").holds(0, pzem_reply, Table::input);
    std::string values;
    for (const Point& point : it.device.points()) values += it.value(point.name) + ", ";
    EXPECT_EQ(values, "225.7 V, 0.108 A, 24.4 W, 38 Wh, 50.0 Hz, 1.00, OFF, ");
}

TEST(XyMd02, ReadsSignedTenthsAndWritesNothing) {
    const Instrument it = Instrument("xy-md02").holds(1, "FF 33 02 22", Table::input);
    EXPECT_EQ(it.value("temperature"), "-20.5 °C");
    EXPECT_EQ(it.value("humidity"), "54.6 %");
    for (const Point& point : it.device.points()) EXPECT_EQ(point.access, Access::read);
}

TEST(Waveshare, SwitchesCoilsOneAtATime) {
    const Instrument it("waveshare-relay-8");
    EXPECT_EQ(it.read_frame("relay_1"), "01 01 00 00 00 01");
    EXPECT_EQ(it.set("relay_1", "ON"), "01 05 00 00 FF 00");
    EXPECT_EQ(it.set("relay_8", "OFF"), "01 05 00 07 00 00");
}

std::string candidates(const Instrument& instrument) {
    std::string names;
    for (const std::string& name : profile_names({"config/profiles"})) {
        if (instrument.matches(*shipped(name))) names += (names.empty() ? "" : " ") + name;
    }
    return names;
}

TEST(Fingerprints, TellTheInstrumentsApart) {
    EXPECT_EQ(candidates(Instrument("greystone-dw").holds(0, zeros(24)).holds(7, "03 F5")),
              "greystone-dw greystone-dw-outside");
    EXPECT_EQ(candidates(
                  Instrument("greystone-ntrc").holds(0, zeros(36)).holds(1, "00 D7").holds(6, "00 0A 00 0A")),
              "greystone-ntrc");
    EXPECT_EQ(
        candidates(Instrument("eyc-fts9x").holds(0, zeros(0x440)).holds(0x40, "31 56").holds(0x4C, "00 01")),
        "eyc-fts9x");
    Instrument newport("newport-ith");
    for (const Table table : {Table::holding, Table::input}) {
        newport.holds(1, "01 F4 02 BC", table)
            .holds(8, "00 4B", table)
            .holds(0x21, "00 01", table)
            .holds(0x26, "00 2A 01 C2", table);
    }
    EXPECT_EQ(candidates(newport), "newport-ith");
    EXPECT_EQ(candidates(Instrument("newport-ith-ascii")
                             .answers("R26", "2A")
                             .answers("X01", "045.0")
                             .answers("X03", "009.1")),
              "newport-ith-ascii");
}

TEST(Fingerprints, TellTheNeighboursApart) {
    Instrument meter("eastron-sdm120");
    meter.holds(0, zeros(160), Table::input)
        .holds(0, float_230, Table::input)
        .holds(0x46, float_50, Table::input);
    EXPECT_EQ(candidates(meter), "eastron-sdm120");
    // The larger meter has every register of the smaller.
    EXPECT_EQ(candidates(meter.holds(2, float_230, Table::input)), "eastron-sdm120 eastron-sdm630");
    EXPECT_EQ(candidates(Instrument("peacefair-pzem016").holds(0, pzem_reply, Table::input)),
              "peacefair-pzem016");
    EXPECT_EQ(candidates(Instrument("xy-md02").holds(1, "00 D7 02 22", Table::input)), "xy-md02");
    EXPECT_EQ(candidates(Instrument("waveshare-relay-8").holds(0, zeros(8), Table::coil)),
              "waveshare-relay-8");
}

TEST(Fingerprints, MatchNeitherADeviceOfZerosNorOneThatRefusesAll) {
    Instrument unknown("xy-md02");
    EXPECT_EQ(candidates(unknown), "");
    for (const Table table : {Table::holding, Table::input, Table::coil})
        unknown.holds(0, zeros(0x1000), table);
    EXPECT_EQ(candidates(unknown), "");
}

}  // namespace
}  // namespace multidrop
