#include "test_bench.hpp"

namespace multidrop::sim {
namespace {

TEST(TextController, EchoesTheAddressAndTheCommand) {
    TestBench bench{"newport-ith-ascii@20,humidity=75.4"};
    EXPECT_EQ(bench.say("*14X01"), "14X01075.4\r");
    EXPECT_EQ(bench.say("*14W012003E8"), "14W01\r");
    EXPECT_EQ(bench.say("*14R01"), "14R012003E8\r");
    EXPECT_EQ(bench.say("*20X01"), "");
}

TEST(TextController, WithEchoOffSendsBareValuesAndNothingForAWrite) {
    TestBench bench{"newport-ith-ascii@2,echo=off,line_feed=on,humidity=75.4"};
    EXPECT_EQ(bench.say("*02X01"), "075.4\r\n");
    EXPECT_EQ(bench.say("*02W012003E8"), "");
    EXPECT_EQ(bench.say("*02R01"), "2003E8\r\n");
    EXPECT_EQ(bench.say("*02R03"), "?43\r\n");
}

TEST(TextController, PointToPointHasNoAddressAndAnyRecognitionCharacter) {
    TestBench bench{"newport-ith-ascii,rs485=off,recognition=#"};
    EXPECT_EQ(bench.say("*R26"), "");
    EXPECT_EQ(bench.say("#R26"), "R2623\r");
    EXPECT_EQ(bench.say("#R10"), "R100D\r");
    EXPECT_EQ(bench.say("#R1F"), "R1F94\r");
}

TEST(TextController, NamesItsErrors) {
    TestBench bench{"newport-ith-ascii"};
    EXPECT_EQ(bench.say("*01Q01"), "01?43\r");
    EXPECT_EQ(bench.say("*01G01"), "01?43\r");
    EXPECT_EQ(bench.say("*01W0103E8"), "01?46\r");
    EXPECT_EQ(bench.say("*01W012003E9"), "01?46\r");
    EXPECT_EQ(bench.say("*01X0"), "01?46\r");
    EXPECT_EQ(bench.say("*01W21C8"), "01?56\r");
}

TEST(TextController, RunsOnWhatIsStoredOnlyAfterAReset) {
    TestBench bench{"newport-ith-ascii,temperature=25"};
    bench.say("*01W0843");
    EXPECT_EQ(bench.say("*01R08"), "01R0843\r");
    EXPECT_EQ(bench.say("*01G08"), "01G084B\r");
    EXPECT_EQ(bench.say("*01X02"), "01X02077.0\r");
    bench.say("*01W2107");
    EXPECT_EQ(bench.say("*01Z02"), "01Z02\r");
    EXPECT_EQ(bench.say("*07X02"), "07X02025.0\r");
}

TEST(TextController, ForgetsWhatWasOnlyPutInRam) {
    TestBench bench{"newport-ith-ascii"};
    bench.say("*01P170064");
    EXPECT_EQ(bench.say("*01G17"), "01G170064\r");
    EXPECT_EQ(bench.say("*01R17"), "01R1700C8\r");
    bench.say("*01Z02");
    EXPECT_EQ(bench.say("*01G17"), "01G1700C8\r");
}

TEST(TextController, ReportsEnabledAlarmsAsALetter) {
    TestBench bench{"newport-ith-ascii,humidity=90,temperature=60"};
    EXPECT_EQ(bench.say("*01U01"), "01U01@\r");
    bench.say("*01E01");
    EXPECT_EQ(bench.say("*01U01"), "01U01A\r");
    bench.say("*01E02");
    EXPECT_EQ(bench.say("*01U01"), "01U01C\r");
    bench.say("*01D01");
    EXPECT_EQ(bench.say("*01U01"), "01U01B\r");
}

TEST(TextController, ComposesItsDataStringAsTheFormatSays) {
    TestBench bench{"newport-ith-ascii,humidity=40,temperature=25"};
    EXPECT_EQ(bench.say("*01V01"), "01V01040.0\r");
    bench.say("*01P2047");
    EXPECT_EQ(bench.say("*01V01"), "01V01@ 040.0% 077.0F\r");
}

TEST(TextController, InContinuousModeHearsNothingButControlS) {
    TestBench bench{"newport-ith-ascii,continuous=on,interval=1s,humidity=40"};
    EXPECT_EQ(as_text(bench.listen(500ms)), "040.0\r");
    EXPECT_EQ(bench.say("*X02"), "040.0\r040.0\r");
    EXPECT_EQ(bench.exchange("13"), "");
}

TEST(TextController, TakesACommandThatIsTypedAndSharesTheWireWithModbus) {
    TestBench bench{"newport-ith-ascii@1,parity=none,data_bits=8", "greystone-dw@42"};
    EXPECT_EQ(bench.ask("2A 03 0007 0001"), "2A 03 02 03 F5");
    for (const std::uint8_t key : to_bytes("*01R08")) {
        bench.write({&key, 1});
        bench.listen(300ms);
    }
    EXPECT_EQ(bench.say(""), "01R084B\r");
}

TEST(TextRequests, AreKnownForWritesWithOrWithoutAnAddress) {
    for (const char* write :
         {"*W012003E8\r", "*02W012003E8\r", "*Z02\r", "*D01\r", "*C7E01\r", "*0DD01\r", "*P0843\r"}) {
        EXPECT_TRUE(is_write(to_bytes(write))) << write;
    }
    for (const char* read : {"*X01\r", "*0ER01\r", "*0DX01\r", "*C7U01\r", "*R0D\r"}) {
        EXPECT_FALSE(is_write(to_bytes(read))) << read;
    }
}

}  // namespace
}  // namespace multidrop::sim
