// The pod's real binary, in simavr.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

#include "formats/byte_order.hpp"
#include "hil/pod/frame.hpp"
#include "hil/pod/mega.hpp"
#include "hil/pod/script.hpp"
#include "hil/pod/simulated_mega.hpp"

namespace boardtwin::hil::pod {
namespace {

using Kind = Action::Kind;

/// Pins 0 and 1 are joined.
struct Probe : FarSide {
    struct Change {
        Time at;
        int pin;
        Drive drive;
    };

    void run_to(Time time) override { now = time; }
    void drive(int pin, Drive drive) override { changes.push_back({now, pin, drives[pin] = drive}); }
    void run_clock(int /*pin*/, Frequency frequency) override { clock = frequency; }
    bool high(int pin) override { return drives[pin == 1 ? 0 : pin] != Drive::low; }
    Voltage voltage(int pin) override { return {pin / 20.0}; }

    bool all_released() const {
        return std::all_of(drives.begin(), drives.end(), [](Drive each) { return each == Drive::released; });
    }

    Time now;
    Frequency clock;
    std::array<Drive, 128> drives{};
    std::vector<Change> changes;
};

class PodFirmware : public testing::Test {
protected:
    PodFirmware() {
        EXPECT_EQ(last_frame(mega.run_to_end_of_frame()), "\xF0pod\x01");
        EXPECT_EQ(ask("", POD_RESET), "\xF0pod\x01");
    }

    static std::string last_frame(std::string stream) {
        return content_of(take_frame(stream).value_or("")).value_or("damaged");
    }
    static std::string request(std::string operations, PodRequest kind, Time awaited = {}) {
        operations += formats::little_endian_bytes(awaited.ps / Script::tick.ps, 3);
        operations += formats::little_endian_bytes(kind, 2);
        return frame_of(operations);
    }
    std::string send(const std::string& frame) {
        mega.feed(frame);
        return last_frame(mega.run_to_end_of_frame());
    }
    std::string ask(const std::string& operations, PodRequest kind) { return send(request(operations, kind)); }
    static int status_of(const std::string& reply) { return reply.at(reply.size() - 2); }

    std::vector<Observation> perform(const hil::Setup& setup, const std::vector<Action>& actions, Time until) {
        Script script(setup);
        for (const Action& action : actions) script.add(action);
        script.wait_until(until);
        const PodRequest kind = setup.timing == Timing::stepped ? POD_STEPPED : POD_REALTIME;
        const std::string content = send(request(script.operations(), kind, until + setup.latency));
        EXPECT_EQ(status_of(content), POD_OK);
        Reply reply;
        EXPECT_TRUE(script.read(content.substr(0, content.size() - 3), reply));
        return reply.observations;
    }
    static Action drive(Time at, const PinSet& pins, const PinSet& high) {
        return {.kind = Kind::drive, .at = at, .pins = pins, .driven = pins, .high = high};
    }
    void drive_every_pin(Timing timing) {
        perform({timing}, {drive({}, ~PinSet() >> (128 - mega_pins().size()), 0x5555)}, {});
        mega.run_for(milliseconds(1));
        ASSERT_EQ(std::count(probe.drives.begin(), probe.drives.end(), Drive::released), 128 - 68);
    }

    Probe probe;
    SimulatedMega mega{BOARDTWIN_DATA_DIR "/pod/pod.hex", probe};
};

TEST_F(PodFirmware, DrivesNoPinAtStart) {
    mega.run_for(milliseconds(100));
    EXPECT_TRUE(probe.changes.empty());
}

TEST_F(PodFirmware, LetsGoOnReset) {
    drive_every_pin(Timing::stepped);
    ask("", POD_RESET);
    EXPECT_TRUE(probe.all_released());
}

TEST_F(PodFirmware, LetsGoAfterASecondOfSilenceInEitherTiming) {
    for (const Timing timing : {Timing::stepped, Timing::realtime}) {
        ask("", POD_RESET);
        drive_every_pin(timing);
        std::string sent = mega.run_for(milliseconds(950));
        EXPECT_FALSE(probe.all_released());
        sent += mega.run_for(milliseconds(100));
        EXPECT_TRUE(probe.all_released());

        mega.feed(request(std::string{POD_DIRECTION, '\xFF'}, POD_STEPPED));
        EXPECT_EQ(status_of(last_frame(sent + mega.run_to_end_of_frame())), POD_RELEASED);
        EXPECT_TRUE(probe.all_released());
    }
}

TEST_F(PodFirmware, DoesNothingOfACorruptFrameAndLetsGo) {
    drive_every_pin(Timing::stepped);
    probe.changes.clear();
    std::string frame = request(std::string{POD_OUT, '\xFF'}, POD_STEPPED);
    frame[1] ^= 1;
    EXPECT_EQ(status_of(send(frame)), POD_CORRUPT);
    EXPECT_TRUE(probe.all_released());
    for (const Probe::Change& change : probe.changes) EXPECT_LE(change.drive, Drive::pulled_up);
}

TEST_F(PodFirmware, StampsAChangeWithTheEdgeThatCausedIt) {
    const std::vector<Observation> seen =
        perform({.sensed = 2, .watched = 2}, {drive({}, 1, 1), {Kind::toggle, microseconds(10), 0, 3, microseconds(7)}},
                microseconds(50));
    ASSERT_EQ(seen.size(), 3U);
    for (int edge = 0; edge < 3; ++edge) {
        EXPECT_EQ(seen[edge].at, microseconds(10 + 7 * edge));
        EXPECT_EQ(seen[edge].levels[1], edge == 1);
    }
    EXPECT_GE(probe.changes.back().at - (probe.changes.end() - 2)->at, microseconds(7));
}

TEST_F(PodFirmware, PlaysAndStampsMidiBitsToAQuarterOfABit) {
    std::vector<Action> actions(40);
    for (int bit = 0; bit < std::ssize(actions); ++bit) actions[bit] = drive(microseconds(32) * bit, 1, bit % 2);
    const std::vector<Observation> seen =
        perform({Timing::realtime, 2, 2, {}, milliseconds(1)}, actions, milliseconds(2));
    ASSERT_EQ(seen.size(), actions.size());
    for (std::size_t bit = 1; bit < seen.size(); ++bit) {
        EXPECT_NEAR((seen[bit].at - seen[1].at).seconds(), 32e-6 * static_cast<double>(bit - 1), 8e-6) << bit;
    }
}

TEST_F(PodFirmware, MeasuresEachAnalogPin) {
    std::vector<Action> actions;
    for (int pin = 0; pin < std::ssize(mega_pins()); ++pin) {
        if (mega_pins()[pin].channel >= 0) actions.push_back({.kind = Kind::measure, .pin = pin});
    }
    const std::vector<Observation> seen = perform({}, actions, {});
    ASSERT_EQ(seen.size(), 16U);
    for (const Observation& each : seen) EXPECT_NEAR(each.value, 50 * each.pin, 6);
}

TEST_F(PodFirmware, GivesAClockOnEachTimerPin) {
    for (int pin = 0; pin < std::ssize(mega_pins()); ++pin) {
        if (mega_pins()[pin].timer < 0) continue;
        perform({}, {drive({}, PinSet().set(pin), 0), {.kind = Kind::clock, .pin = pin, .count = 10 + pin}}, {});
        EXPECT_DOUBLE_EQ(probe.clock.hertz, 8e6 / (10 + pin));
    }
}

// From the catalogue of CRC algorithms.
TEST(PodFrame, HasTheCheckValueOfMcrf4xx) { EXPECT_EQ(crc_of("123456789"), 0x6F91); }

RC_GTEST_PROP(PodFrame, ComesBackWholeOrNotAtAll, (const std::vector<std::uint8_t>& bytes)) {
    const std::string content(bytes.begin(), bytes.end());
    std::string stream = frame_of(content);
    std::string frame = take_frame(stream).value_or("");
    RC_ASSERT(stream.empty());
    RC_ASSERT(content_of(frame) == content);
    frame[*rc::gen::inRange<std::size_t>(0, frame.size())] ^= 1 << *rc::gen::inRange(0, 8);
    RC_ASSERT(content_of(frame) != content);
}

}  // namespace
}  // namespace boardtwin::hil::pod
