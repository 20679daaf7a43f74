// Unicorn against the exact core, which the vectors vouch for, in what single random instructions do not reach.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <random>
#include <tuple>

#include "models/cpu/m68000/encoding.hpp"
#include "tests/models/cpu/m68000/bench.hpp"

#ifdef __SANITIZE_ADDRESS__
/// uc_close() does not free the bitmap that Unicorn makes for a page of code that is often written to.
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_suppressions() {
    return "leak:tb_invalidate_phys_page_fast_m68k";
}
#endif

namespace boardtwin::m68000::test {
namespace {

using testing::ElementsAre;

auto state_of(const Bench& bench) {
    const Registers& r = bench.r;
    return std::tuple(r.d, r.a, r.other_sp, r.sr(), r.pc, r.ir, r.irc);
}

/// Runs the program on both engines, and returns the one on Unicorn.
std::unique_ptr<Bench> expect_same(Words program, int steps, const std::function<void(Bench&)>& prepare) {
    Bench exact(program);
    auto unicorn = std::make_unique<Bench>(program);
    unicorn->core.engine = make_unicorn_engine();
    prepare(exact);
    prepare(*unicorn);
    for (int i = 0; i < steps; ++i) {
        EXPECT_EQ(unicorn->step(), exact.step()) << "step " << i;
        EXPECT_EQ(state_of(*unicorn), state_of(exact)) << "step " << i;
    }
    EXPECT_TRUE(unicorn->memory == exact.memory);
    return unicorn;
}

TEST(M68000OnUnicorn, DividingTheMostNegativeNumberByMinusOneOverflows) {
    // DIVS D1,D0; DIVS #-1,D0; DIVS (A0),D0
    const auto bench = expect_same({0x81C1, 0x81FC, 0xFFFF, 0x81D0}, 3, [](Bench& each) {
        each.r.d[0] = 0x80000000;
        each.r.d[1] = 0xFFFF;
        each.r.a[0] = origin + 4;
    });
    EXPECT_EQ(bench->r.d[0], 0x80000000);
    EXPECT_TRUE(bench->r.flags.v);
}

TEST(M68000OnUnicorn, ADivisionByZeroStepsItsPointerAndTraps) {
    for (const std::uint16_t divide : {0x80D8, 0x81E0}) {  // DIVU (A0)+,D0 and DIVS -(A0),D0
        const auto bench = expect_same({divide}, 1, [](Bench& each) { each.r.a[0] = 0x3800; });
        EXPECT_THAT(bench->vectors_taken(), ElementsAre(5));
    }
}

TEST(M68000OnUnicorn, RunsCodeThatTheProgramHasChanged) {
    // loop: MOVEQ #1,D0; ADDQ.B #2,loop+1; BRA loop
    EXPECT_EQ(expect_same({0x7001, 0x5438, origin + 1, 0x60F8}, 10, [](Bench&) {})->r.d[0], 7U);
}

TEST(M68000OnUnicorn, KeepsTheFlagsAcrossTheEndOfAPage) {
    expect_same({0x4EF8, 0x0FC0}, 50, [](Bench& each) {
        for (std::uint32_t at = 0xFC0; at < 0x1040; at += 4) each.store(at, {0xD041, 0xD542});  // ADD D1,D0; ADDX D2,D2
        each.r.d[1] = 0x7777;
    });
}

TEST(M68000OnUnicorn, ALongWordMayCrossAPage) {
    const auto bench =
        expect_same({0x52B8, 0x3FFE}, 1, [](Bench& each) { each.set_long(0x3FFE, 0x1234FFFF); });  // ADDQ.L
    EXPECT_EQ(bench->memory.word(0x3FFE), 0x1235);
}

TEST(M68000OnUnicorn, ABusErrorEndsTheInstructionWithNothingWritten) {
    Bench bench({0x32D0});  // MOVE.W (A0),(A1)+
    bench.core.engine = make_unicorn_engine();
    bench.r.a[0] = 0x9000;
    bench.r.a[1] = 0x3800;
    bench.memory.set_word(0x3800, 0x1234);
    bench.fail_at(0x9000);
    bench.step();
    EXPECT_THAT(bench.vectors_taken(), ElementsAre(2));
    EXPECT_EQ(bench.stacked_long(2), 0x9000U);
    EXPECT_EQ(bench.memory.word(0x3800), 0x1234);
}

TEST(M68000InLockstep, ReportsOnlyTheFirstDifference) {
    Bench bench({0x3010, 0x3010, 0x3010});  // MOVE.W (A0),D0
    std::vector<std::string> told;
    bench.core.engine = make_lockstep_engine([&](const std::string& difference) { told.push_back(difference); });
    bench.r.a[0] = 0x3800;
    bench.step();
    EXPECT_THAT(told, ElementsAre());
    bench.respond = [&](BusCycle& cycle) {
        if (cycle.address == 0x3800) bench.r.d[3] += 0x10;
        return Termination::dtack;
    };
    bench.step();
    bench.step();
    EXPECT_THAT(told, ElementsAre("D3 is $10 on exact and $0 on unicorn"));
}

TEST(M68000InLockstep, AgreesOnRandomCodeWithExtremeOperands) {
    std::vector<std::string> told;
    Bench bench({});
    bench.core.engine = make_lockstep_engine([&](const std::string& difference) { told.push_back(difference); });
    EXPECT_TRUE(rc::check([&] {
        std::mt19937 dice(*rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<unsigned>()));
        constexpr std::array extremes{0U,      1U,          0x80U,       0x7FFFU, 0x8000U, 0xFFFEU,
                                      0xFFFFU, 0x7FFFFFFEU, 0x80000000U, ~1U,     ~0U};
        const auto value = [&]() -> std::uint32_t {
            return dice() % 4 == 0 ? dice() : extremes[dice() % extremes.size()];
        };
        for (int i = 0; i < 200; ++i) {
            std::uint16_t opcode = dice();
            while (!decode(opcode).valid()) opcode = dice();
            bench.set_long(0, stack_top);
            bench.set_long(4, origin);
            bench.store(origin, {opcode});
            bench.set_long(origin + 2, value());
            bench.set_long(origin + 6, value());
            bench.core.reset();
            for (std::uint32_t& reg : bench.r.d) reg = value();
            for (std::size_t reg = 0; reg < 7; ++reg) bench.r.a[reg] = value();
            bench.r.flags.set_ccr(dice());
            bench.step();
            if (!told.empty()) RC_FAIL(fmt::format("opcode ${:04X}: {}", opcode, told[0]));
        }
        bench.cycles.clear();
    }));
}

}  // namespace
}  // namespace boardtwin::m68000::test
