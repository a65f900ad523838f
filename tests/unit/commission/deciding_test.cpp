#include <gtest/gtest.h>

#include <set>

#include "commission/decodings.hpp"
#include "commission/fingerprint.hpp"
#include "commission/hearing.hpp"
#include "commission/search.hpp"
#include "model/names.hpp"
#include "support/points.hpp"
#include "support/virtual_link.hpp"

namespace multidrop::commission {
namespace {

using test::hex;

TEST(SearchOrder, StartsWithFactorySettingsAndTriesEachCombinationOnce) {
    SearchOrder order({.bauds = {19200, 9600}});
    const Pass first = SearchOrder(order).take();
    EXPECT_EQ(describe_setting(first.setting, Transport::serial), "9600 8N1");
    EXPECT_EQ(first.addresses.front(), 1);
    // For each rate: four Modbus formats with six CRCs, and four text formats with 199 addresses and none.
    const std::size_t all = 2 * (4 * 6 * 255 + 4 * 200);
    EXPECT_EQ(order.probes_left(), all);
    std::set<std::pair<std::string, int>> seen;
    while (!order.empty()) {
        const Pass pass = order.take();
        for (const int address : pass.addresses)
            seen.emplace(describe_setting(pass.setting, Transport::serial), address);
    }
    EXPECT_EQ(seen.size(), all);
}

TEST(SearchOrder, AFindMovesItsSettingToTheFront) {
    SearchOrder order({});
    order.favour({.line = {.baud = 1200, .parity = Parity::odd}, .crc = Crc::x1021});
    EXPECT_EQ(describe_setting(order.take().setting, Transport::serial), "1200 8O1 crc 1021");
}

TEST(SearchOrder, LeavesOutWhatATransportCannotChange) {
    EXPECT_EQ(SearchOrder({.transport = Transport::modbus_tcp}).probes_left(), 255U);
    EXPECT_EQ(SearchOrder({.transport = Transport::rtu_over_tcp}).probes_left(), 6 * 255U + 200);
    EXPECT_TRUE(SearchOrder({.data_bits = {7}, .protocols = {Protocol::modbus}}).empty());
}

TEST(Hearing, TellsEchoRepliesAndOthersApart) {
    const std::vector<Knock> knocks{{{.address = 1}, {}, hex("01 03 00 00 00 01 84 0A")}};
    const Hearing own = interpret(hex("01 03 00 00 00 01 84 0A  00  01 03 02 00 64 B9 AF  FF"), knocks);
    EXPECT_TRUE(own.echo);
    EXPECT_EQ(own.replies, std::vector{1});
    EXPECT_EQ(own.unexplained, 0U);
    EXPECT_TRUE(interpret(hex("01 83 02 C0 F1"), knocks).answered());
    EXPECT_TRUE(interpret(hex("06 03 00 08 00 01 04 7F"), knocks).foreign_request);
    EXPECT_EQ(interpret(hex("01 03 02 00 64 B9 AF"), {}).strangers, std::vector{1});
    EXPECT_GT(interpret(hex("01 03 02 00 65 B9 AF"), knocks).unexplained, 0U);
}

SharedProfile kind(std::string name, double scale, std::vector<Clue> more = {}) {
    Profile profile{
        .name = std::move(name), .points = {test::point_of(Type::uint16)}, .fingerprint = std::move(more)};
    profile.points[0].cases[0] = {.scale = scale, .max = 50};
    profile.fingerprint.push_back({.point = 0, .min = 5});
    return SharedProfile(std::move(profile));
}

/// Of a device whose register 0 holds `value`.
std::string verdict(const std::vector<SharedProfile>& profiles, std::uint8_t value,
                    Answer::Kind others = Answer::Kind::refused) {
    const Answer first{Answer::Kind::data, {0, value}};
    const Answer rest{others, {0, 0}};
    return describe(identify(
        {}, profiles, [&](const Location& at) -> const Answer& { return at.address == 0 ? first : rest; }));
}

TEST(Fingerprint, NeedsThePointsOwnRangeAndTheCluesRange) {
    EXPECT_EQ(verdict({kind("a", 1)}, 50), "a");
    EXPECT_EQ(verdict({kind("a", 1)}, 51), "unknown");
    EXPECT_EQ(verdict({kind("a", 1)}, 4), "unknown");
    EXPECT_EQ(verdict({SharedProfile(Profile{.name = "no clues"})}, 20), "unknown");
}

TEST(Fingerprint, ChoosesOnlyBetweenProfilesWithTheSamePoints) {
    EXPECT_EQ(verdict({kind("b", 1), kind("a", 1)}, 20), "a (or b, with the same points)");
    EXPECT_EQ(verdict({kind("a", 1), kind("b", 0.5)}, 20), "perhaps a or b");
}

TEST(Fingerprint, AProfileThatExplainsMoreWinsUnlessTheLineFailed) {
    const std::vector profiles{kind("small", 1), kind("large", 0.5, {{.location = {.address = 9}}})};
    EXPECT_EQ(verdict(profiles, 20, Answer::Kind::data), "large");
    EXPECT_EQ(verdict(profiles, 20, Answer::Kind::refused), "small");
    EXPECT_EQ(verdict(profiles, 20, Answer::Kind::spoilt), "perhaps small (not every read got through)");
}

TEST(Decodings, ShowAFloatAtItsOwnAddressAndOrder) {
    std::vector<std::string> floats;
    for (const Decoding& each : wide_decodings(hex("00 00 77 CF 42 13"))) {
        if (each.type != Type::float32 || !each.plausible) continue;
        floats.push_back(std::to_string(each.offset) + ' ' + std::string(name_of(each.order)) + ' ' +
                         each.value.substr(0, 6));
    }
    EXPECT_EQ(floats, std::vector<std::string>{"1 CDAB 36.867"});
}

TEST(Decodings, ShowSignsTextAndByteAddresses) {
    const std::string text =
        describe(RawBlock{{Table::holding, 64, 5}, 2, hex("31 56 33 32 2E 34 36 35 38 37")});
    EXPECT_NE(text.find("string BADC  V1234.5678"), std::string::npos) << text;
    EXPECT_NE(text.find("\n72 "), std::string::npos) << text;
    EXPECT_NE(describe(RawBlock{{}, 1, hex("FE D4")}).find("65236   -300"), std::string::npos);
}

TEST(Sheet, CsvHoldsNoFormula) {
    const Sheet sheet{{"a", "b"}, {{"=1+1", -5}, {" @x", "say \"hi\", then"}, {"a;-b", Cell()}}};
    EXPECT_EQ(to_csv(sheet), "a,b\r\n'=1+1,-5\r\n '@x,\"say \"\"hi\"\", then\"\r\n\"a;'-b\",\r\n");
}

TEST(Sheet, TextAlignsByCharactersAndDropsEmptyColumns) {
    const Sheet sheet{{"a", "empty", "unit_id"}, {{"°C", Cell(), 1}, {"hPa", Cell(), 22}}};
    EXPECT_EQ(to_text(sheet), "A    UNIT ID\n°C   1\nhPa  22\n");
}

}  // namespace
}  // namespace multidrop::commission
