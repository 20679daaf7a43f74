#include "models/cpu/m68000/disassembler.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "models/cpu/m68000/encoding.hpp"
#include "models/cpu/m68000/handlers.hpp"
#include "tests/support/files.hpp"

namespace boardtwin::m68000 {
namespace {

constexpr std::uint32_t origin = 0x400;

TEST(M68000Disassembler, WritesMotorolaSyntax) {
    const std::vector<std::pair<std::vector<std::uint16_t>, std::string>> cases = {
        {{0x925A}, "SUB.W (A2)+,D1"},
        {{0x6006}, "BRA $000408"},
        {{0x6500, 0xFFF0}, "BCS $0003F2"},
        {{0x6100, 0x0100}, "BSR $000502"},
        {{0x51C9, 0xFFFE}, "DBRA D1,$000400"},
        {{0x57C9, 0x0010}, "DBEQ D1,$000412"},
        {{0x5EE3}, "SGT -(A3)"},
        {{0x327C, 0x1100}, "MOVEA.W #$1100,A1"},
        {{0xB2F8, 0x14F6}, "CMPA.W $14F6.W,A1"},
        {{0x23FC, 0x1234, 0x5678, 0x00FF, 0x8000}, "MOVE.L #$12345678,$FF8000.L"},
        {{0x13A8, 0xFFFC, 0xA880}, "MOVE.B -4(A0),-$80(A1,A2.L)"},
        {{0x41FA, 0x0010}, "LEA $000412(PC),A0"},
        {{0x4EFB, 0x3002}, "JMP $000404(PC,D3.W)"},
        {{0x083A, 0x0007, 0x0010}, "BTST #7,$000414(PC)"},
        {{0x48E7, 0xE1C2}, "MOVEM.L D0-D2/D7/A0-A1/A6,-(A7)"},
        {{0x4CBA, 0x0003, 0x0010}, "MOVEM.W $000414(PC),D0-D1"},
        {{0x03CA, 0x0020}, "MOVEP.L D1,$20(A2)"},
        {{0x70FF}, "MOVEQ #-1,D0"},
        {{0x5188}, "SUBQ.L #8,A0"},
        {{0xE5B1}, "ROXL.L D2,D1"},
        {{0xE2D0}, "LSR.W (A0)"},
        {{0x023C, 0x00FE}, "ANDI #$FE,CCR"},
        {{0x46FC, 0x2700}, "MOVE #$2700,SR"},
        {{0x4E6B}, "MOVE USP,A3"},
        {{0x4E56, 0xFFF0}, "LINK A6,#-$10"},
        {{0xB509}, "CMPM.B (A1)+,(A2)+"},
        {{0xC509}, "ABCD -(A1),-(A2)"},
        {{0xC38A}, "EXG D1,A2"},
        {{0x4E4F}, "TRAP #15"},
        {{0x4AFC}, "ILLEGAL"},
        {{0x4AFB}, "DC.W $4AFB"},
    };
    for (const auto& entry : cases) {
        const Disassembly got =
            disassemble(origin, [&](std::uint32_t at) { return entry.first.at((at - origin) / 2); });
        EXPECT_EQ(got.text, entry.second);
        EXPECT_EQ(got.length, 2 * entry.first.size()) << entry.second;
    }
}

// Each opcode is followed by NOPs. They are harmless as extension words, and bring objdump back into step.
constexpr std::uint32_t slot_size = 12;
constexpr std::uint16_t filler = 0x4E71;

/// For each opcode, the length that objdump gives it, or 0 if it shows it as data.
std::vector<int> objdump_lengths(const std::filesystem::path& listing) {
    std::vector<int> lengths(0x10000, -1);
    std::ifstream lines(listing);
    std::uint32_t previous = 1;
    bool previous_is_data = false;
    for (std::string line; std::getline(lines, line);) {
        if (line.find(":\t") == std::string::npos) continue;
        const std::uint32_t address = std::stoul(line, nullptr, 16);
        if (previous % slot_size == 0) lengths.at(previous / slot_size) = previous_is_data ? 0 : address - previous;
        previous = address;
        previous_is_data = line.find(".short") != std::string::npos;
    }
    return lengths;
}

/// What objdump accepts for a 68000 although the manual does not.
bool objdump_is_lax(unsigned opcode) {
    const bool byte_subq_to_address_register = (opcode & 0xF1F8) == 0x5108;
    const bool assembler_marker = opcode == 0x4AFD;  // "swbeg", which heads a switch table
    const bool coprocessor = opcode >= 0xF000;
    return byte_subq_to_address_register || assembler_marker || coprocessor;
}

TEST(M68000Disassembler, AgreesWithObjdumpOnValidityAndLengthOfEveryOpcode) {
    if (std::system("m68k-linux-gnu-objdump --version >/dev/null 2>&1") != 0) GTEST_SKIP() << "no m68k binutils";
    std::string image;
    for (unsigned opcode = 0; opcode < 0x10000; ++opcode) {
        for (std::uint32_t offset = 0; offset < slot_size; offset += 2) {
            const std::uint16_t word = offset == 0 ? opcode : filler;
            image += {static_cast<char>(word >> 8), static_cast<char>(word)};
        }
    }
    const boardtwin::test::ScratchFolder folder;
    const std::string command =
        fmt::format("m68k-linux-gnu-objdump -D -z -b binary -m m68k:68000 --no-show-raw-insn '{}' >'{}'",
                    folder.write("opcodes.bin", image).string(), (folder / "listing").string());
    ASSERT_EQ(std::system(command.c_str()), 0);

    const std::vector<int> lengths = objdump_lengths(folder / "listing");
    std::vector<std::string> differences;
    for (unsigned opcode = 0; opcode < 0x10000; ++opcode) {
        const Disassembly got = disassemble(0, [&](std::uint32_t at) { return at == 0 ? opcode : filler; });
        const int length = got.text.starts_with("DC.W") ? 0 : got.length;
        const int expected = objdump_is_lax(opcode) ? 0 : lengths[opcode];
        if (length != expected) differences.push_back(fmt::format("{:04X}: {} for {}", opcode, length, expected));
    }
    EXPECT_THAT(differences, testing::IsEmpty());
}

TEST(M68000Decoder, GivesEveryOpcodeAHandlerAndRefusesOnlyWhatIsInvalid) {
    HandlerTable handlers;
    for (unsigned opcode = 0; opcode < handlers.size(); ++opcode) handlers[opcode] = handler_for(decode(opcode));
    const std::array refusals{handlers[0x4AFC], handlers[0xA000], handlers[0xF000]};
    for (unsigned opcode = 0; opcode < handlers.size(); ++opcode) {
        ASSERT_NE(handlers[opcode], nullptr) << std::hex << opcode;
        const bool refused = std::find(refusals.begin(), refusals.end(), handlers[opcode]) != refusals.end();
        ASSERT_EQ(refused, !decode(opcode).valid() || opcode == 0x4AFC) << std::hex << opcode;
    }
}

}  // namespace
}  // namespace boardtwin::m68000
