#include "formats/image/image.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "formats/text.hpp"
#include "tests/formats/support.hpp"

namespace boardtwin::test {
namespace {

constexpr const char* s_records = "S0030000FC\nS10504024E7531\nS10504004E7137\nS5030002FA\nS9030400F8\n";
constexpr const char* intel_hex = ":020402004E7535\n:020400004E713B\n:00000001FF\n";
constexpr const char* ti_txt = "@0402\n4E 75\n@0400\n4E 71\nq\n";

/// "400:4e71 800:00", with adjoining chunks run together.
std::string layout(const Image& image) {
    std::string text;
    std::uint64_t next = UINT64_MAX;
    for (const Image::Chunk& chunk : image.chunks) {
        if (chunk.address != next) text += fmt::format(" {:x}:", chunk.address);
        for (const std::uint8_t byte : chunk.bytes) text += fmt::format("{:02x}", byte);
        next = chunk.address + chunk.bytes.size();
    }
    return text.substr(1);
}

class ImageTest : public FileTest {
protected:
    Image load(const std::string& bytes, const std::string& name = "f") const {
        return read_image(folder.write(name, bytes));
    }
    void expect_refused(const std::vector<BadInput>& cases, const std::string& name = "f") const {
        expect_refusals([&](const std::string& bytes) { load(bytes, name); }, cases);
    }
};

TEST_F(ImageTest, TextFormatsAgreeHoweverTheyWereSaved) {
    for (const std::string text : {s_records, intel_hex, ti_txt}) {
        for (const std::string& saved : as_people_save(text))
            EXPECT_EQ(layout(load(saved)), "400:4e714e75") << printable(saved);
        EXPECT_EQ(layout(load(to_lower(text), "f.bin")), "400:4e714e75");
    }
}

TEST_F(ImageTest, SRecordsKeepTheirLinesAndEntry) {
    const Image image = load(s_records);
    EXPECT_EQ(image.format, ImageFormat::s_record);
    EXPECT_EQ(image.entry, 0x400U);
    EXPECT_EQ(image.chunks[0].where.line, 3);
    EXPECT_EQ(image.cpu, "");
    EXPECT_EQ(load("  S1 05 0400 4E71 37\n").entry, std::nullopt);
    EXPECT_EQ(load("S10504004E7137\nS10504004E7137\nS604000002F9\n").chunks.size(), 2U);
}

TEST_F(ImageTest, RefusesDamagedSRecords) {
    expect_refused(
        {{"S0030000FC\nS10504004E7138\n", "f:2: bad checksum: the record ends in 38, but its bytes call for 37"},
         {"S10504004E71", "f:1: bad record length"},
         {"S0030000FC\nS1", "f:2: the record is cut short"},
         {"S10504004E7137\nS10504O24E7531\n", "f:2: 'O' is not a hex"},
         {"S0030000FC\nS10200FD\n", "too short"},
         {"S10504004E7137\nS5030002FA\n", "f:2: the count record says 2"},
         {"S9030400F8\nS10504004E7137\n", "f:2: data after the end record on line 1"},
         {"S10504014E7532\nS10504004E7137\n", "f:2: overlapping data: address 0x0401 is given 0x71, but line 1"},
         {"S307FFFFFFFF0000FC\n", "32-bit"},
         {"S4030000FC\n", "reserved"},
         {"S0030000FC\nS9030400F8\n", "no data"},
         {"Dear Sam,\nS10504004E7137\n", "f:1: 'Dear Sam,' is not an S-record"}});
}

TEST_F(ImageTest, IntelHexWrapsInASegmentButNotInLinearAddresses) {
    EXPECT_EQ(layout(load(":020000021000EC\n:02FFFF00AABB9B\n:00000001FF\n")), "10000:bb 1ffff:aa");
    EXPECT_EQ(layout(load(":020000040001F9\n:02FFFF00AABB9B\n:00000001FF\n")), "1ffff:aabb");
    EXPECT_EQ(load(":0400000310000234B3\n"s + intel_hex).entry, 0x10234U);
    EXPECT_EQ(load(":0400000512345678E3\n"s + intel_hex + ";PIC18F452\n").entry, 0x12345678U);
}

TEST_F(ImageTest, RefusesDamagedIntelHexAndTiTxt) {
    expect_refused({{":020400004E713C\n", "f:1: bad checksum"},
                    {":030400004E713A\n", "bad record length"},
                    {":020400004E713B\n:020000040001F9\n", "f:2: the file is truncated"},
                    {":00000006FA\n", "unknown record type 06"},
                    {":0100000400FB\n", "holds 2 bytes, not 1"},
                    {intel_hex + ":020400004E713B\n"s, "f:4: data after"},
                    {"@400\n4E 7\nq\n", "f:2: '7' is not a byte"},
                    {"@400\n4E\n", "final q is missing"},
                    {"@400\n4E\n@4G0\n", "f:3: '@4G0' is not an address"},
                    {"@FFFFFFFFFFFFFFFF\n00 00\nq\n", "32-bit"},
                    {ti_txt + "00\n"s, "f:6: data after"}});
}

TEST_F(ImageTest, ReadsWhatBinutilsWrites) {
    link_m68k_program();
    const Image elf = read_image(folder / "p.elf");
    EXPECT_EQ(layout(elf), "400:700160fe 410:12345678");
    EXPECT_EQ(elf.cpu, "m68k");
    EXPECT_EQ(elf.entry, 0x400U);
    for (const std::string format : {"srec", "srec --srec-forceS3", "ihex"}) {
        for (const std::uint32_t base : {0x0U, 0x20000U, 0x80000000U}) {
            run(fmt::format("m68k-linux-gnu-objcopy -O {} --change-addresses {} p.elf out", format, base));
            const Image image = read_image(folder / "out");
            EXPECT_EQ(layout(image), fmt::format("{:x}:700160fe {:x}:12345678", base + 0x400, base + 0x410));
            EXPECT_EQ(image.entry, base + 0x400);
        }
    }
}

TEST_F(ImageTest, LeavesOutElfHeadersAndPaddingInsideASegment) {
    folder.write("p.s", ".global _start\n.text\n_start: .long 0x11111111\n.section .rodata\n.balign 16\n.byte 0x22\n");
    folder.write("p.ld",
                 "PHDRS { all PT_LOAD FILEHDR PHDRS; } SECTIONS { .text 0x400 : { *(.text) } :all "
                 ".rodata : { *(.rodata) } :all /DISCARD/ : { *(.note*) } }");
    // The host's tools give the other class and byte order.
    for (const char* tools : {"m68k-linux-gnu-", ""}) {
        run(fmt::format("{0}as p.s -o p.o && {0}ld -T p.ld p.o -o p.elf", tools));
        EXPECT_EQ(layout(read_image(folder / "p.elf")), "400:11111111 410:22") << tools;
    }
}

TEST_F(ImageTest, RefusesUnlinkedAndTruncatedElf) {
    link_m68k_program();
    const std::string elf = content("p.elf");
    expect_refused({{content("p.o"), "relocatable"},
                    {elf.substr(0, 5), "truncated"},
                    {elf.substr(0, 60), "truncated"},
                    {elf.substr(0, elf.size() - 1), "truncated"}});
}

TEST_F(ImageTest, LoadsBinariesThatStartLikeText) {
    for (const std::string& bytes :
         {"S1\x00\x80\x01\n"s, ":\x02\x00\x30\n"s, "\xFF\xFE\x4E\x71\x60\xFE"s, "@1\n\x80\x00"s,
          "\0\0\x40\0\0\0\x04\0"s, std::string(64, '\xFF'), std::string(64, '\0')}) {
        const Image image = read_image(folder.write("f", bytes), 0x8000);
        EXPECT_EQ(image.format, ImageFormat::binary);
        EXPECT_EQ(image.chunks[0].address, 0x8000U);
        EXPECT_EQ(std::string(image.chunks[0].bytes.begin(), image.chunks[0].bytes.end()), bytes);
    }
    EXPECT_EQ(layout(load("NqNu", "f.BIN")), "0:4e714e75");
    EXPECT_THAT(refusal([&] { read_image(folder / "f.BIN", 0xFFFFFFFE); }), HasSubstr("32-bit"));
}

TEST_F(ImageTest, NeverTakesAWrongOrDamagedFileForBinary) {
    const std::string source = "  ORG $400 ; d\xE9part\nSTART NOP\n";
    expect_refused({{"", "empty"},
                    {"\xEF\xBB\xBF\r\n", "empty"},
                    {source, "this is text"},
                    {widen(source, 2, false), "this is text"},
                    {"00000400 Starting Address\n", "this is text"},
                    {"RIFF\0\0\0\0WAVE"s, "WAV"},
                    {"PK\x03\x04\0"s, "zip"},
                    {s_records + std::string(4096, '\0'), "NUL"},
                    {"S10504004E7137\n" + std::string(4096, '\xFF'), "f.bin:2:"},
                    {"\x80\0\x01\n"s + intel_hex, "NUL"}},
                   "f.bin");
    expect_refused({{"\x01\x02\x03", "not an S-record"}, {"\0\0\x40\0"s, "name it .bin"}}, "f.S68");
    expect_refused({{"\x01\x02\x03", "not an Intel HEX"}}, "f.hex");
    expect_refused({{"\x01\x02\x03", "extension .elf"}}, "f.elf");
}

TEST_F(ImageTest, InterleavesHalves) {
    const auto join = [&](const std::string& even, const std::string& odd) {
        return layout(read_image_halves(folder.write("even", even), folder.write("odd", odd), 0x100));
    };
    EXPECT_EQ(join("\x01\x03\x05", "\x02\x04"), "100:0102030405");
    EXPECT_EQ(join("@0\n01 03\n@1\n03\n@8\n05\nq\n", "@1\n04 06\nq\n"), "100:01 102:0304 105:06 110:05");
    link_m68k_program();
    expect_refusals([&](const std::string& odd) { join("\x01\x03", odd); },
                    {{"\x02\x04\x06", "differ in size"}, {content("p.elf"), "ELF"}, {"@80000000\n00\nq\n", "32-bit"}});
}

TEST_F(ImageTest, ReadsTheOriginalEasy68kImages) {
    const auto originals = reference("originals/voice-midi");
    if (!originals) GTEST_SKIP() << "no reference folder";
    for (const std::string name : {"AMDF", "IRQtest", "LEDTest", "MIDItest", "nibblesB"}) {
        const auto path = *originals / (name + ".S68");
        run(fmt::format("m68k-linux-gnu-objcopy -I srec -O ihex '{}' out", std::filesystem::absolute(path).string()));
        EXPECT_EQ(layout(read_image(path)), layout(read_image(folder / "out"))) << name;
        EXPECT_EQ(read_image(path).cpu, "m68k");
    }
}

RC_GTEST_FIXTURE_PROP(ImageTest, ADamagedDigitIsNeverMisread, (std::uint32_t place, std::uint8_t digit)) {
    std::string text = intel_hex;
    text[place % text.size()] = "0123456789ABCDEF"[digit % 16];
    refusal([&] { RC_ASSERT(layout(load(text)) == "400:4e714e75"); });
}

TEST_F(ImageTest, ThrowsOnlyInputErrorAfterDamage) {
    link_m68k_program();
    run("m68k-linux-gnu-ld -n -T p.ld p.o -o p.elf");
    const std::string samples[] = {s_records, intel_hex, ti_txt, content("p.elf")};
    EXPECT_TRUE(rc::check([&](const std::vector<std::uint32_t>& edits) {
        for (const std::string& sample : samples) refusal([&] { load(damaged(sample, edits)); });
    }));
}

}  // namespace
}  // namespace boardtwin::test
