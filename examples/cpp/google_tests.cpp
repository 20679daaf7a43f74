#include <gtest/gtest.h>

#include <boardtwin/board.hpp>
#include <cmath>
#include <numbers>
#include <vector>

#include "fader/fader.hpp"

namespace bt = boardtwin::api;
using namespace std::chrono_literals;

TEST(Voice, PassesItsScenario) {
    const bt::Result result = bt::run_scenario("sing.yaml");
    EXPECT_TRUE(result.passed()) << result.summary;
}

TEST(Voice, TurnsSamplesIntoANote) {
    constexpr int rate = 16000;
    std::vector<float> samples(rate);
    for (int i = 0; i < rate; ++i) samples[i] = 0.1F * std::sin(2 * std::numbers::pi_v<float> * 220 * i / rate);

    bt::Board board("voice-midi");
    board.play(samples, rate);
    // A failed expectation, or a lockup, throws with its causes.
    board.step("expect: {from: synth, note_on: any, within: 600ms}");
    EXPECT_EQ(board.midi().back().number, 57);
}

TEST(Fader, ReachesTheLevelThatTheFirmwareAsksFor) {
    bt::Board board("fader/board.yaml", {.set = {{"fader.step", "50us"}}, .parts = {fader_type()}});
    ASSERT_TRUE(board.run_until("net: DONE, is: low", 20ms));
    EXPECT_NEAR(board.voltage("LAMP"), 5.0 * 200 / 255, 1e-6);
    EXPECT_GE(board.now(), 200 * 50us);
}
