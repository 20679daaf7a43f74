#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "models/cpu/pic18/disassembler.hpp"
#include "models/cpu/pic18/peripherals/eusart.hpp"
#include "models/cpu/pic18/peripherals/timers.hpp"

namespace boardtwin::pic18 {
namespace {

TEST(Pic18Disassembler, WritesTheEncodingsOfTable24_2) {
    const auto text = [](std::uint16_t word, std::uint16_t second = 0) {
        return disassemble(decode(0x100, word, second));
    };
    EXPECT_EQ(text(0x2520), "ADDWF $20,W,BANKED");
    EXPECT_EQ(text(0x6C8A), "NEGF LATB");
    EXPECT_EQ(text(0xAA9E), "BTFSS PIR1,5");
    EXPECT_EQ(text(0xE5FE), "BNOV $0000FE");
    EXPECT_EQ(text(0xED34, 0xF012), "CALL $002468,FAST");
    EXPECT_EQ(text(0xCFEE, 0xF123), "MOVFF POSTINC0,$123");
    EXPECT_EQ(text(0xEE21, 0xF023), "LFSR 2,$123");
    EXPECT_EQ(text(0x000B), "TBLRD+*");
    EXPECT_EQ(text(0x0011), "RETFIE FAST");
    for (unsigned word = 0; word <= 0xFFFF; word += 7) ASSERT_FALSE(text(word).empty());
}

TEST(Pic18Timers, AreTheSameWhenLookedAtOnlyWhenDueAsInEveryCycle) {
    EXPECT_TRUE(rc::check([](const std::array<std::uint8_t, 15>& values) {
        static constexpr std::array addresses{T0CON, TMR0H, TMR0L,  T1CON,   TMR1L,  T3CON,   TMR3L, PR2,
                                              TMR2,  T2CON, CCPR1L, CCP1CON, CCPR2L, CCP2CON, TMR1H};
        const auto after_a_while = [&](bool lazily) {
            constexpr std::int64_t end = 1500;
            File file{};
            Timers timers(file);
            for (std::size_t i = 0; i < values.size(); ++i) timers.write(addresses[i], values[i] * 37);
            for (std::int64_t cycle = 0; cycle < end;) {
                cycle = lazily ? std::min(end, timers.due()[instruction_clock]) : cycle + 1;
                timers.advance({cycle}, true);
            }
            return std::pair(file, std::pair(timers.output(0).level, timers.output(1).level));
        };
        RC_ASSERT(after_a_while(true) == after_a_while(false));
    }));
}

TEST(Pic18Eusart, KeepsTwoCharactersAndThenTakesNoneUntilCrenIsCleared) {
    File file{};
    for (const Bit bit : {SPEN, CREN, TXEN}) bit.set(file);
    Transmitter transmitter(file);
    Receiver receiver(file);
    std::int64_t cycle = 0;
    const auto send = [&](std::uint8_t byte) {
        file[TXREG] = byte;
        for (transmitter.load(cycle); transmitter.due() != mcu::no_cycle;) {
            transmitter.advance(cycle = transmitter.due());
            receiver.set_pin(cycle, transmitter.level(), true);
            receiver.advance(cycle);
        }
    };
    for (const std::uint8_t byte : {0x55, 0x00, 0xA3}) send(byte);
    EXPECT_TRUE(OERR(file));
    EXPECT_EQ(receiver.read(), 0x55);
    EXPECT_EQ(receiver.read(), 0x00);
    send(1);
    EXPECT_FALSE(RCIF(file));
    for (const bool on : {false, true}) {
        CREN.set(file, on);
        receiver.follow_control();
    }
    send(2);
    EXPECT_EQ(receiver.read(), 2);
    EXPECT_FALSE(OERR(file));
}

}  // namespace
}  // namespace boardtwin::pic18
