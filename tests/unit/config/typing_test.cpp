#include <rapidcheck.h>

#include "config/support.hpp"

namespace multidrop {
namespace {

const std::string clean = R"(segments:
  - name: roof  # north side
    port: /dev/ttyS9
    parity: even
    devices:
      - name: tank
        address: 10
        points:
          - name: level
            register: 0
            scale: 0.1
            unit: °C
)";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    EXPECT_TRUE(contains(text, from)) << from;
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

std::string changed(std::string_view from, std::string_view to) {
    return replaced(clean, from, to);
}

/// Of Latin-1 text.
std::string widened(std::string_view text, std::size_t width, bool big_endian) {
    std::string wide;
    for (const char c : text)
        wide += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
    return wide;
}

std::string times(std::size_t count, const std::string& text) {
    std::string all;
    for (std::size_t i = 0; i < count; ++i) all += text;
    return all;
}

void expect_as_clean(std::initializer_list<std::string> texts) {
    for (const std::string& text : texts) {
        ASSERT_EQ(error_in(text), "no error") << text;
        EXPECT_TRUE(parsed(text).segments == parsed(clean).segments) << text;
    }
}

TEST(AFileAsSaved, ReadsTheSameInEveryEncodingAndLineEnd) {
    const std::string latin = changed("°", "\xB0");
    expect_as_clean({"\xEF\xBB\xBF" + clean, changed("\n", "\r\n"), changed("\n", "\r"),
                     changed("\n", " \t\n\t\n"), clean.substr(0, clean.size() - 1), clean + "\x1A",
                     "---\n" + clean + "...\n", clean + "---\n", "\xFF\xFE" + widened(latin, 2, false),
                     "\xFE\xFF" + widened(latin, 2, true), widened(latin, 2, false), widened(latin, 2, true),
                     widened(latin, 4, false), latin, replaced(latin, "north", "c\xF4t\xE9")});
}

TEST(AFileAsTyped, ReadsTheSameInEverySpelling) {
    expect_as_clean({changed("even", "Even"), changed("even", "E"), changed("even", "'EVEN'"),
                     changed("10", "0x0A"), changed("10", "010"), changed("10", "\"10\""),
                     changed("10", "+10"), changed("10", "10.0"), changed("0.1", ".1"),
                     changed("0.1", "1e-1"), changed("°C", "degC"), changed(": ", ":\t"),
                     changed("  # north", "\n\t# north")});
    EXPECT_EQ(parsed(changed("even", "N")).segments[0].line.parity, Parity::none);
    EXPECT_EQ(parsed(changed("10", "08")).segments[0].devices[0].target.address, 8);
    EXPECT_EQ(first_device(with_dw("crc: 0xA001")).target.crc, Crc::a001);
}

TEST(AFileAsTyped, KeepsNamesWithSpacesAndAccents) {
    EXPECT_EQ(first_device(changed("tank", "Cuve d'été 2")).name, "Cuve d'été 2");
    EXPECT_EQ(first_device(changed("tank", "a\u00A0b\u00A0")).name, "a b");
    EXPECT_EQ(first_device(changed("tank", "no")).name, "no");
    EXPECT_EQ(first_device(changed("tank", "007")).name, "007");
}

TEST(AFileAsTyped, MayHaveTextOverSeveralLines) {
    const auto label = [](const std::string& text) {
        return first_device(changed("address: 10", "address: 10\n        label: " + text)).label;
    };
    EXPECT_EQ(label("'it''s long\n          text'"), "it's long text");
    EXPECT_EQ(label(">-\n          \"open [\n          \ttext"), "\"open [\n\ttext");
    EXPECT_EQ(label("6\" pipe, 'old [x"), "6\" pipe, 'old [x");
}

TEST(AFileAsTyped, MayUseAnchorsAndMergeKeys) {
    const auto devices =
        parsed("x-slow: &slow {baud: 300, timeout: 1s}\n" +
               with_devices("  - &dw {name: a, profile: greystone-dw, address: 1, baud: 600}\n"
                            "  - {name: b, <<: [*slow, *dw], address: 2}"))
            .segments[0]
            .devices;
    EXPECT_EQ(devices.at(1).name, "b");
    EXPECT_EQ(devices.at(1).target.address, 2);
    EXPECT_EQ(devices.at(1).target.line.baud, 300);
    EXPECT_EQ(devices.at(1).profile->name, "greystone-dw");
}

TEST(ASlip, IsNamedWithItsLine) {
    expect_refused({
        {changed("    port", "\tport"), 3, "tab"},
        {changed("    port", "\u00A0\u00A0\u00A0\u00A0port"), 3, "no-break space"},
        {changed("tank", "\u201Ctank\u201D"), 6, "typographic quotes"},
        {changed("tank", "caf\xE9"), 6, "save the file with UTF-8"},
        {changed("0.1", "0,1"), 11, "decimal comma"},
        {with_points("{name: p, register: 0, scale: 0,1}"), 5, "decimal comma"},
        {with_dw("timeout: 1,5s"), 5, "decimal comma"},
        {changed("tank", "\"tank"), 6, "unclosed quote"},
        {changed("°C", "'°C"), 12, "unclosed quote"},
        {replaced(changed("tank", "\"tank"), "°C", "\"°C\""), 6, "unclosed quote"},
        {with_devices("  - {name: a, address: 1\n  - {name: b}"), 5, "unclosed bracket"},
        {changed("°C", "%"), 12, "in quotes"},
        {changed("parity", "partiy"), 4, "did you mean 'parity'?"},
        {changed("address", "slave"), 7, "did you mean 'address'?"},
        {with_dw("echo: true"), 5, "belongs in a segment"},
        {with_dw("baud:9600"), 5, "a colon and a space"},
        {with_dw("baud: 9600x"), 5, "not a whole number"},
        {with_dw("baud: 9.600"), 5, "not a whole number"},
        {with_dw("baud: 18446744073709561216"), 5, "too large"},
        {with_dw("writes: flase"), 5, "neither true nor false"},
        {changed("parity: even", "parity:"), 4, "has no value"},
        {changed("parity: even", "port: /dev/ttyS8"), 4, "duplicate key 'port', first on line 3"},
        {changed("    parity", "   parity"), 4, "indentation"},
        {changed("tank", "!big tank"), 6, "tags"},
        {changed("tank", "*tank"), 6, "define &name"},
        {clean + "---\nmqtt:\n", 14, "second document"},
        {"{segments: []},\n", 1, "stray comma"},
        {"# nothing\n", 1, "empty"},
        {"```yaml\n" + clean + "```\n", 1, "Markdown fence"},
        {"- a\n", 1, "keys and values"},
        {"segments:\n  name: a\n", 1, "must be a list"},
        {std::string("segments: []\n\0\0", 15), 2, "control character"},
    });
}

TEST(SeveralSlips, AreReportedAtOnceInOrder) {
    EXPECT_EQ(error_in(replaced(changed("even", "evne"), "10", "300") + "unit: metric\n"),
              "/site/f.yaml:4: unknown parity 'evne'; did you mean 'even'? It can be none, even or odd\n"
              "/site/f.yaml:7: address 300 is out of range; use 1 to 255\n"
              "/site/f.yaml:13: unknown key 'unit' in the top level; did you mean 'units'?");
    EXPECT_TRUE(error_in(with_devices(times(100, "  - 1\n")))
                    .ends_with("more problems follow; correct those above first"));
}

TEST(AFileThatCannotBeRead, IsNamedWithTheCause) {
    const TemporaryFolder folder;
    const auto error = [](const std::string& file) { return error_from([&] { load_config(file); }); };
    EXPECT_TRUE(
        contains(error(folder.path() + "/gone.yaml"), "gone.yaml:1: cannot read the file: No such file"));
    EXPECT_TRUE(contains(error(folder.path()), "Is a directory"));
    EXPECT_TRUE(contains(error(folder.write("big.yaml", clean + times(5000, std::string(1000, '#') + '\n'))),
                         "limit of 4096 kB"));
}

std::string many_devices(int segments, const std::string& keys) {
    std::string text = "segments:\n";
    for (int segment = 0; segment < segments; ++segment) {
        const std::string name = "s" + std::to_string(segment);
        text.append("- name: ").append(name).append("\n  port: /").append(name).append("\n  devices:\n");
        for (int address = 1; address <= 127; ++address) {
            const std::string number = std::to_string(address);
            text.append("  - {name: ")
                .append(name)
                .append("-")
                .append(number)
                .append(", address: ")
                .append(number);
            text.append(", ").append(keys).append("}\n");
        }
    }
    return text;
}

TEST(Limits, LeaveRoomForRealSites) {
    const Gateway gateway = parsed(many_devices(10, "profile: eyc-fts9x"));
    EXPECT_EQ(&*gateway.segments.at(9).devices.at(126).profile, &*gateway.segments[0].devices[0].profile);
}

TEST(Limits, RefuseWhatIsBeyondThem) {
    std::string bomb = "x-0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
    for (char level = '1'; level <= '9'; ++level) {
        bomb += std::string("x-") + level + ": &a" + level + " [" +
                times(10, std::string("*a") + static_cast<char>(level - 1) + ", ") + "]\n";
    }
    const std::string wide = "points: [{name: 'p{n}', register: 0, repeat: {count: 2000, every: 1}}";
    expect_refused({
        {bomb, 7, "aliases exceed the limit"},
        {"x-a: &a [*a]\n", 1, "inside its own anchor"},
        {times(100'000, "["), 1, "32 levels"},
        {times(100'000, "- "), 1, "32 levels"},
        {"x-a: [" + times(300'000, "1,") + "]", 1, "250000 lines and values"},
        {"gateway: " + std::string(5000, 'a'), 1, "4096 bytes"},
        {many_devices(40, "profile: xy-md02"), 5122, "more than 5000 devices"},
        {with_devices("  - {name: a, address: 1, " + wide + ", {name: q, register: 0}]}"), 5,
         "more than 2000 points"},
        {many_devices(1, wide + "]"), 131, "more than 250000 points"},
    });
}

TEST(AnyDamage, GivesAResultOrAMessageWithALine) {
    EXPECT_TRUE(rc::check([] {
        std::string text = clean;
        for (int edits = *rc::gen::inRange(1, 4); edits > 0; --edits) {
            const auto at = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()));
            text.replace(at, *rc::gen::inRange<std::size_t>(0, 3), 1,
                         *rc::gen::elementOf(std::string("\t\n \"'[]{},:-&*!|>#%$0\xFF")));
        }
        const std::string error = error_in(text);
        RC_ASSERT(error == "no error" || (error.starts_with("/site/f.yaml:") && contains(error, "; ")));
    }));
}

TEST(AFileAsTyped, AConditionOutsideACaseIsAnUnknownKey) {
    const std::string error =
        error_in(with_devices("  - {name: a, address: 1, points: [{name: p, register: 0, when: {q: 1}}]}\n"));
    EXPECT_NE(error.find("unknown key 'when' in a point"), std::string::npos) << error;
}

}  // namespace
}  // namespace multidrop
