#include <malloc.h>

#include <cmath>
#include <csignal>
#include <thread>

#include "tests/api/library_test.hpp"

namespace boardtwin::api {
namespace {

using LiveBoardTest = LibraryTest;
struct Stop {};

/// The 8052 starter board, once it has greeted. It then echoes.
Board greeted(const Options& options = {}) {
    Board board("sbc8052", options);
    board.run_for(60ms);
    return board;
}

TEST_F(LiveBoardTest, ARefusedActionChangesNothing) {
    Board board = greeted();
    EXPECT_THAT([&] { board.step("wiat: 1s"); }, ThrowsMessage<InputError>(HasSubstr("did you mean wait")));
    EXPECT_THROW(board.step("press: {"), InputError);
    EXPECT_THROW(board.step(""), InputError);
    EXPECT_THROW(board.step("fault: {open: cpu.NONE}"), InputError);
    EXPECT_THROW(board.run_for(-1ms), InputError);
    EXPECT_THROW(board.run_for(240h), InputError);
    EXPECT_THROW(board.force("VCC", 0), InputError);
    EXPECT_THROW(board.force("RXD", 2), InputError);
    EXPECT_THROW(board.level("A0..A3"), InputError);
    EXPECT_THROW(board.midi("terminal"), InputError);
    EXPECT_THROW(board.trace("TXD", 1s), InputError);
    EXPECT_THROW(board.play(std::vector{0.F, NAN}, 8000), InputError);
    EXPECT_EQ(comparable(board.result()), comparable(greeted().result()));
}

TEST_F(LiveBoardTest, GoesOnAfterAFailureAndReportsIt) {
    Board board = greeted();
    EXPECT_FALSE(board.run_until("from: terminal, text: xyz", 5ms));
    EXPECT_TRUE(board.result().passed());
    EXPECT_THAT([&] { board.step("never: {net: TXD, is: high, for: 1ms}"); },
                ThrowsMessage<Failed>(HasSubstr("never expected")));
    board.send("xyz");
    EXPECT_TRUE(board.run_until("from: terminal, text: xyz", 10ms));
    EXPECT_EQ(board.result().status, Status::failed);
    board.write_files("out");
    EXPECT_THAT(load("out/report.html"), testing::AllOf(HasSubstr("never expected"), HasSubstr("\"overview\"")));
}

TEST_F(LiveBoardTest, AStandingGuardFailsALaterCall) {
    Board board = greeted();
    board.step("never: {from: terminal, text: x}");
    board.send("x");
    EXPECT_THROW(board.run_until("from: terminal, text: y", 10ms), Failed);
}

TEST_F(LiveBoardTest, StaysLockedUpUntilItIsReset) {
    Board board("sbc68000");
    board.step("expect: {from: terminal, text: Hello}");
    board.force("BERR DTACK", 3);
    EXPECT_THAT([&] { board.run_for(100ms); }, ThrowsMessage<Lockup>(HasSubstr("[no-acknowledge]")));
    const Time stopped = board.now();
    EXPECT_THROW(board.step("press: abort"), Lockup);
    EXPECT_EQ(board.now(), stopped);
    EXPECT_EQ(board.level("AS"), Level::low);

    board.force("BERR DTACK", std::nullopt);
    board.step("power_cycle: 100ms");
    EXPECT_TRUE(board.run_until("from: terminal, text: works", 1s));
}

TEST_F(LiveBoardTest, ForcingABusLineGivesTheSameRunInBothFidelities) {
    const auto lockup = [](const char* fidelity, Time at) {
        Board board("sbc68000", {.set = {{"reset_rc.capacitance", "100nF"}}, .fidelity = fidelity});
        board.run_for(at);
        board.force("HOST_RXD", 1);
        EXPECT_EQ(board.now(), at);
        board.force("BERR DTACK", 3);
        EXPECT_THROW(board.run_for(10ms), Lockup);
        return std::pair(board.findings().back().time, board.findings().back().address);
    };
    for (Time at = 2ms; at < 2001us; at += 250ns) EXPECT_EQ(lockup("transaction", at), lockup("pin", at));
}

TEST_F(LiveBoardTest, GoesOnAfterAnInterruptAndReplaysIt) {
    bool armed = true;
    Board board("sbc8052", {.progress = [&](Time now) {
                    if (now >= 100ms && std::exchange(armed, false)) throw Stop{};
                }});
    board.run_for(60ms);
    EXPECT_THROW(board.step("press: {key: reset, for: 1s}"), Stop);
    EXPECT_EQ(board.now(), 100ms);
    board.run_for(5ms);
    board.step("release: reset");
    board.run_for(5ms);
    EXPECT_TRUE(board.result().passed());

    armed = true;
    EXPECT_THROW(board.trace("RST"), Stop);
    EXPECT_THAT(board.trace("RST", 1ms).front().times, testing::ElementsAre(1ms, 60ms, 105ms));
}

TEST_F(LiveBoardTest, AnInterruptedScenarioKeepsWhatItHas) {
    save("long.yaml", "{board: sbc8052, steps: [wait: 1h]}");
    const Options options{.progress = [](Time now) {
        if (now >= 100ms) throw Stop{};
    }};
    EXPECT_THROW(run_scenario("long.yaml", options, "out"), Stop);
    EXPECT_THAT(load("out/result.json"), HasSubstr("interrupted at 100 ms"));
}

TEST_F(LiveBoardTest, ReadsAndWritesMemoryInTheCpusByteOrder) {
    Board motorola("sbc68000"), texas("msp430g2553");
    const std::vector<std::uint8_t> bytes{0x12, 0x34};
    motorola.write("$2000", bytes);
    texas.write("$300", bytes);
    EXPECT_EQ(motorola.read_number("$2000", 2), 0x1234U);
    EXPECT_EQ(texas.read_number("$300", 2), 0x3412U);
    EXPECT_THROW(motorola.write("$F00000", bytes), InputError);
    EXPECT_THROW(motorola.read("$F00000", 1), InputError);

    ASSERT_TRUE(motorola.run_until("reaches: main", 1s));
    EXPECT_EQ(motorola.registers().at("PC"), motorola.symbols().at("main"));
}

TEST_F(LiveBoardTest, TracesASerialByteAtItsBaudRate) {
    Board board = greeted();
    board.send("U");  // Every bit of $55 is an edge.
    ASSERT_TRUE(board.run_until([&] { return board.received().bytes.ends_with('U'); }, 10ms));
    const Trace line = board.trace("RXD", 59ms).front();
    ASSERT_THAT(line.values, testing::ElementsAre(1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1));
    EXPECT_NEAR(std::chrono::duration<double>(line.times[10] - line.times[1]).count(), 9.0 / 9600, 1e-9);
}

TEST_F(LiveBoardTest, PlayedSamplesComeOutOfTheSpeaker) {
    save("wire.yaml", R"(
parts:
  mic: {type: microphone, pins: {OUT: LINE}}
  speaker: {type: speaker, full_scale: 2V, pins: {IN: LINE}}
)");
    std::vector<float> ramp(500);
    for (std::size_t i = 0; i < ramp.size(); ++i) ramp[i] = static_cast<float>(i) / 500;
    Board board("wire.yaml");
    board.play(ramp, 50'000, "LINE");
    fs::current_path("/");
    board.run_for(8ms);
    EXPECT_NEAR(board.voltage("LINE"), 0.8, 0.01);

    const Audio audio = board.audio("speaker", 2ms, 6ms);
    ASSERT_EQ(audio.samples.size(), 200U);
    EXPECT_NEAR(audio.samples[150], 0.5 / 2, 0.005);
    const Trace trace = board.trace("LINE", 2ms, 6ms).front();
    EXPECT_EQ(trace.times.at(150), 5ms);
    EXPECT_NEAR(trace.values.at(150), 0.5, 0.01);
}

TEST_F(LiveBoardTest, RefusesToReplayOnceAnInputHasChanged) {
    fs::copy_file(BOARDTWIN_DATA_DIR "/firmware/sbc8052/hello.hex", "own.hex");
    Board board = greeted({.firmware = "own.hex"});
    fs::last_write_time("own.hex", fs::last_write_time("own.hex") + 1s);
    EXPECT_THAT([&] { board.trace("TXD"); }, ThrowsMessage<InputError>(HasSubstr("own.hex has changed")));
    board.run_for(1ms);
}

TEST_F(LiveBoardTest, SavesMemoryOnClosingAndWhenTheReportCannotBeWritten) {
    Board board("voice-midi", {.set = {{"ram_even.save", "closed.bin"}}});
    board.close();
    EXPECT_TRUE(fs::exists("closed.bin"));
    EXPECT_THAT([&] { board.now(); }, ThrowsMessage<Error>(HasSubstr("closed")));

    save("save.yaml", "{board: voice-midi, set: {ram_even.save: kept.bin}, steps: [wait: 1ms]}");
    fs::create_directories("out/report.html/in-the-way");
    EXPECT_THAT([] { run_scenario("save.yaml", {}, "out"); }, ThrowsMessage<Error>(HasSubstr("report.html")));
    EXPECT_EQ(load("kept.bin").size(), load("closed.bin").size());
}

TEST_F(LiveBoardTest, BoardsOnSeveralThreadsDoNotDisturbOneAnother) {
    const auto outcome = [](const std::string& name) {
        Board board(name);
        std::thread([&] { board.run_for(30ms); }).join();
        board.run_for(100ms);
        return comparable(board.result());
    };
    const std::vector<std::string> names{"sbc68000", "sbc8052", "msp430g2553", "sbc68000"};
    std::vector<std::string> together(names.size());
    {
        std::vector<std::jthread> threads;
        for (std::size_t i = 0; i < names.size(); ++i)
            threads.emplace_back([&, i] { together[i] = outcome(names[i]); });
    }
    for (std::size_t i = 0; i < names.size(); ++i) EXPECT_EQ(together[i], outcome(names[i]));
}

TEST_F(LiveBoardTest, LeavesSignalsAndTheStandardStreamsAlone) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    greeted().write_files("out");
    EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
    struct sigaction action {};
    sigaction(SIGINT, nullptr, &action);
    EXPECT_TRUE(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
}

#ifndef __SANITIZE_ADDRESS__
std::int64_t heap_bytes() { return static_cast<std::int64_t>(mallinfo2().uordblks + mallinfo2().hblkhd); }

TEST_F(LiveBoardTest, TwoHundredBoardsLeaveNothingBehind) {
    const auto descriptors = [] { return std::distance(fs::directory_iterator("/proc/self/fd"), {}); };
    const auto mapped_pages = [] {
        malloc_trim(0);  // The free top of the heap comes and goes by chance.
        return std::stoll(load("/proc/self/statm"));
    };
    const auto open_each = [] {
        Board verilog("sound-module", {.set = {{"fpga.engine", "verilog"}}});
        for (const std::string& name : boards()) Board(name).run_for(1ms);
        verilog.run_for(1ms);
        return boards().size() + 1;
    };
    open_each();
    open_each();
    const auto before = std::tuple(descriptors(), heap_bytes(), mapped_pages());
    for (std::size_t opened = 0; opened < 200;) opened += open_each();
    EXPECT_EQ(descriptors(), std::get<0>(before));
    EXPECT_LT(heap_bytes() - std::get<1>(before), 100'000);
    EXPECT_LT(mapped_pages() - std::get<2>(before), 1000);
}

/// Blocks of that size would leave holes in the heap, which the next board may or may not fit.
TEST_F(LiveBoardTest, NoBoardPutsTablesOfManyMegabytesOnTheHeap) {
    for (const std::string& name : boards()) {
        const std::int64_t before = heap_bytes();
        Board board(name);
        board.run_for(1ms);
        EXPECT_LT(heap_bytes() - before, 8 << 20) << name;
    }
}

TEST_F(LiveBoardTest, PollingTakesNoMemory) {
    Board board = greeted();
    const std::int64_t before = heap_bytes();
    EXPECT_FALSE(board.run_until([&] { return board.level("TXD") == Level::low; }, 200ms, 10us));
    EXPECT_LT(heap_bytes() - before, 10'000);
}
#endif

TEST_F(LiveBoardTest, RunsOnABenchAndLooksBackWhileItIsOpen) {
    Options options{.firmware = "led_test", .set = {{"reset_rc.capacitance", "1uF"}}, .record = "run.rec"};
    options.bench = scenarios / "swaps/benches/latch.yaml";
    const auto drive = [](Board& board) {
        ASSERT_TRUE(board.run_until("from: leds, bytes: '01'", 20ms));
        EXPECT_EQ(board.trace("LED0..LED7").front().values.back(), 0xFE);  // A low lights a LED.
        EXPECT_THROW(board.step("fault: {open: cpu.A14}"), InputError);
        ASSERT_TRUE(board.run_until("net: LED0..LED7, equals: $FD", 120ms));
        EXPECT_THAT(board.result().json, HasSubstr("round_trips"));
        board.close();
    };
    Board real("voice-midi", options);
    drive(real);

    options.replay = std::exchange(options.record, {});
    Board recorded("voice-midi", options);
    drive(recorded);
}

}  // namespace
}  // namespace boardtwin::api
