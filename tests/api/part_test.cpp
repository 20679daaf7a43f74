#include <array>

#include "tests/api/library_test.hpp"

namespace boardtwin::api {
namespace {

using OwnPartTest = LibraryTest;
using testing::ElementsAre;

/// A type whose parts are set up by a function, and have no class of their own.
PartType type_with(std::vector<PinDeclaration> pins, const std::function<void(Socket&)>& set_up) {
    return {.name = "mine", .pins = std::move(pins), .make = [set_up](Socket& socket) {
                set_up(socket);
                return std::make_unique<Part>();
            }};
}

const std::vector<PinDeclaration> in_and_out{{"IN"}, {"OUT", PinKind::tri_state}};
constexpr const char* clocked_board = R"(
parts:
  clock: {type: oscillator, frequency: 1kHz, pins: {OUT: CLK}}
  own: {type: mine, pins: {IN OUT: CLK Q}}
)";

TEST_F(OwnPartTest, SeesEachEdgeOfAClockAndIsMadeAfreshForAReplay) {
    const PartType divider = type_with(in_and_out, [](Socket& socket) {
        socket.watch("IN", [&socket, edges = 0]() mutable {
            ++edges % 4 == 0 ? socket.pins("OUT").release() : socket.pins("OUT").drive(edges % 2);
        });
    });
    Board board(save("board.yaml", clocked_board), {.parts = {divider}});
    board.run_for(2100us);
    EXPECT_EQ(board.level("Q"), Level::floating);
    const Trace trace = board.trace("Q").front();
    EXPECT_THAT(trace.times, ElementsAre(0us, 500us, 1000us, 1500us, 2000us));
    EXPECT_THAT(trace.values, ElementsAre(testing::IsNan(), 1, 0, 1, testing::IsNan()));
}

TEST_F(OwnPartTest, DoesNothingWithoutPower) {
    std::vector<Time> calls;
    const PartType logger = type_with(in_and_out, [&](Socket& socket) {
        socket.timer([&] { calls.push_back(socket.now()); }).after(1200us);
        socket.watch("IN", [&] { calls.push_back(socket.now()); });
    });
    Board board(save("board.yaml", clocked_board), {.parts = {logger}});
    board.run_for(600us);
    board.step("power_cycle: 400us");
    board.run_for(300us);
    EXPECT_THAT(calls, ElementsAre(500us));
}

TEST_F(OwnPartTest, PassesAnalogSignals) {
    const PartType rectifier =
        type_with({{"IN", PinKind::analog_in}, {"OUT", PinKind::analog_out}}, [](Socket& socket) {
            socket.watch("IN", [&socket] { socket.pins("OUT").drive_voltage(std::abs(socket.pins("IN").voltage())); });
        });
    save("board.yaml", R"(
parts:
  mic: {type: microphone, pins: {OUT: LINE}}
  own: {type: mine, pins: {IN OUT: LINE RECTIFIED}}
  speaker: {type: speaker, pins: {IN: RECTIFIED}}
)");
    Board board("board.yaml", {.parts = {rectifier}});
    board.step("tone: {into: LINE, frequency: 220Hz, level: 2V}");
    board.step("expect: {voltage: RECTIFIED, above: 1.99V, within: 2ms}");
    board.step("expect: {pitch: speaker, equals: 440Hz}");
}

class OnTheBus : public LibraryTest, public testing::WithParamInterface<const char*> {};

TEST_P(OnTheBus, ServesRegistersToA68000) {
    const PartType adder = type_with({{"CS RW A0"}, {"D0..D7", PinKind::bidirectional}}, [](Socket& socket) {
        const auto values = std::make_shared<std::array<std::uint8_t, 2>>();
        socket.serve({"CS=0 RW=1", "CS=0 RW=0", "A0", "D0..D7",
                      [values](std::uint32_t) { return (*values)[0] + (*values)[1]; },
                      [values](std::uint32_t address, std::uint8_t value) { (*values)[address] = value; },
                      [values](std::uint32_t address) { (*values)[address] = 0; }});
    });
    save("board.yaml", R"(
parts:
  clock: {type: oscillator, frequency: 8MHz, pins: {OUT: CLK}}
  cpu: {type: MC68000, pins: {CLK DTACK RESET HALT: CLK DTACK RESET HALT, BR BGACK BERR VPA IPL0..IPL2: VCC}}
  pullups: {type: pullup, pins: {P1..P4: DTACK RESET HALT ON}}
  ram: {type: memory_region, bus: cpu, kind: ram, base: 0, size: 4K}
  decoder: {type: address_decoder, bus: cpu, base: $4000, size: 4, pins: {CS: SELECT}}
  strobe: {type: 74LS32, pins: {1A 1B 1Y: SELECT LDS CS}}
  acknowledge: {type: 74LS05, pins: {1A 1Y 2A 2Y: SELECT ON ON DTACK}}
  own: {type: mine, pins: {CS RW A0: CS RW A1, D0..D7: D0..D7}}
)");
    Board board("board.yaml", {.firmware = "none", .fidelity = GetParam(), .parts = {adder}});
    board.write("0", std::vector<std::uint8_t>{0,    0,    0x10, 0,  0,    0, 0, 8,  // The reset vector.
                                               0x11, 0xFC, 0,    30, 0x40, 1,        // MOVE.B #30,$4001
                                               0x11, 0xFC, 0,    12, 0x40, 3,        // MOVE.B #12,$4003
                                               0x11, 0xF8, 0x40, 1,  8,    0,        // MOVE.B $4001,$800
                                               0x11, 0xF8, 0x40, 1,  8,    1,        // MOVE.B $4001,$801
                                               0x60, 0xFE});
    board.run_for(100us);
    EXPECT_THAT(board.read("$800", 2), ElementsAre(42, 12));
}

INSTANTIATE_TEST_SUITE_P(Fidelities, OnTheBus, testing::Values("transaction", "pin"));

TEST_F(OwnPartTest, ItsExceptionComesBackUnchangedAndTheReportIsStillWritten) {
    const PartType faulty = type_with(in_and_out, [](Socket& socket) {
        socket.timer([] { throw std::out_of_range("no such register"); }).after(3ms);
    });
    Board board(save("board.yaml", clocked_board), {.parts = {faulty}});
    EXPECT_THROW(board.run_for(10ms), std::out_of_range);
    EXPECT_EQ(board.now(), 3ms);
    EXPECT_THAT([&] { board.run_for(1ms); }, ThrowsMessage<Error>(HasSubstr("own threw: no such register")));
    board.write_files("out");
    EXPECT_THAT(load("out/report.html"), HasSubstr("no such register"));

    save("run.yaml", "{board: board.yaml, steps: [wait: 10ms]}");
    EXPECT_THROW(run_scenario("run.yaml", {.parts = {faulty}}), std::out_of_range);
}

TEST_F(OwnPartTest, ItsFatalFindingIsALockup) {
    const PartType strict = type_with(in_and_out, [](Socket& socket) {
        socket.watch("IN", [&socket] { socket.report("chip-misuse", Severity::fatal, "clocked too soon"); });
    });
    Board board(save("board.yaml", clocked_board), {.parts = {strict}});
    EXPECT_THAT([&] { board.run_for(1ms); }, ThrowsMessage<Lockup>(HasSubstr("500 µs: clocked too soon")));
}

TEST_F(OwnPartTest, MistakesAreRefusedByName) {
    save("board.yaml", clocked_board);
    const auto refusal = [](const PartType& type) -> std::string {
        try {
            Board("board.yaml", {.parts = {type}}).run_for(1ms);
        } catch (const Error& error) {
            return error.what();
        }
        return "none";
    };
    const auto doing = [&](const std::function<void(Socket&)>& work) { return refusal(type_with(in_and_out, work)); };
    EXPECT_THAT(doing([](Socket& s) { s.pins("OUTT"); }), HasSubstr("did you mean OUT"));
    EXPECT_THAT(doing([](Socket& s) { s.pins("IN").drive(1); }), HasSubstr("own.IN is an input"));
    EXPECT_THAT(doing([](Socket& s) { s.pins("OUT").drive_voltage(1); }), HasSubstr("analog output"));
    EXPECT_THAT(doing([](Socket& s) { s.number("gain"); }), HasSubstr("no number called 'gain'"));
    EXPECT_THAT(doing([](Socket& s) { s.serve({.read_when = "IN"}); }), HasSubstr("CS=0"));
    EXPECT_THAT(doing([](Socket& s) { s.watch("IN", [&s] { s.timer({}); }); }), HasSubstr("being made"));
    EXPECT_THAT(doing([](Socket&) { Board("sbc8052").now(); }), HasSubstr("cannot use a board"));
    Timer* restless = nullptr;
    EXPECT_THAT(doing([&](Socket& s) { (restless = &s.timer([&] { restless->after(0s); }))->after(0s); }),
                HasSubstr("time cannot pass"));
    EXPECT_THAT(refusal(type_with({{"IN OUT in"}}, {})), HasSubstr("declared twice"));
    EXPECT_THAT(refusal({.name = "mine"}), HasSubstr("no `make`"));
}

TEST_F(OwnPartTest, MayDestroyAnotherBoardAsAGarbageCollectorWould) {
    auto other = std::make_unique<Board>("sbc8052");
    other->run_for(1ms);
    const PartType collector = type_with(in_and_out, [&](Socket& s) { s.watch("IN", [&] { other.reset(); }); });
    Board board(save("board.yaml", clocked_board), {.parts = {collector}});
    board.run_for(2ms);
    EXPECT_EQ(other, nullptr);
    EXPECT_EQ(board.now(), 2ms);
}

}  // namespace
}  // namespace boardtwin::api
