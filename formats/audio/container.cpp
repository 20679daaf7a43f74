#include "formats/audio/container.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <string_view>

#include "formats/byte_order.hpp"
#include "formats/scan.hpp"

namespace boardtwin::formats {
namespace {

std::uint64_t field(std::string_view bytes, std::size_t offset, std::size_t size, ByteOrder order) {
    return offset + size <= bytes.size() ? to_number(bytes.substr(offset, size), order) : 0;
}

[[noreturn]] void refuse_truncated(const InputFile& file, const std::string& detail) {
    throw InputError(file.where(), "the audio file is truncated: " + detail, truncated_audio_hint);
}

void require(const InputFile& file, std::uint64_t start, std::uint64_t size) {
    const std::uint64_t present = file.size() - std::min(start, file.size());
    if (size <= present) return;
    refuse_truncated(file, fmt::format("its header promises {} bytes of sound, but there are {}", size, present));
}

// What programs write when they cannot seek back: all ones, or about 2 GiB rounded down to whole frames
// (sox 0x7FFFF000 in WAV and 0x7F000000 in AIFF, arecord 0x80000000).
bool is_placeholder(std::uint64_t size) {
    const auto near = [size](std::uint64_t mark) { return size + 0x10000 >= mark && size <= mark + 0x100; };
    return near(0xFFFF'FFFF) || near(0x8000'0000) || near(0x7F00'0000) || size >= INT64_MAX;
}

/// A family of formats made of chunks, each with a name and a size.
struct ChunkLayout {
    std::string_view signature;
    std::string_view sound_chunks;
    ByteOrder order;
    std::size_t first_chunk = 12;
    std::size_t name_size = 4;
    std::size_t size_size = 4;
    std::size_t alignment = 2;
    bool size_counts_header = false;
};

constexpr ChunkLayout layouts[] = {
    {"RIFF", "data", ByteOrder::little},
    {"RF64", "data", ByteOrder::little},
    {"RIFX", "data", ByteOrder::big},
    {"FORM", "SSND BODY", ByteOrder::big},
    {"caff", "data", ByteOrder::big, 8, 4, 8, 1},
    {"riff", "data", ByteOrder::little, 40, 16, 8, 8, true},
};

// A size of 0 is true only if what follows is another chunk, such as a list of tags.
bool is_wav_chunk_at(const InputFile& file, std::uint64_t offset, ByteOrder order) {
    const std::string header = file.read(offset, 8);
    if (header.size() < 8) return false;
    const auto is_name = [](char c) { return is_letter(c) || is_digit(c) || c == ' '; };
    return std::all_of(header.begin(), header.begin() + 4, is_name) &&
           offset + 8 + field(header, 4, 4, order) <= file.size();
}

HeaderPatch check_chunks(const InputFile& file, const ChunkLayout& layout) {
    constexpr int most_chunks = 10'000;
    const std::size_t header_size = layout.name_size + layout.size_size;
    std::uint64_t offset = layout.first_chunk;
    std::uint64_t long_size = 0;
    for (int i = 0; i < most_chunks; ++i) {
        const std::string header = file.read(offset, header_size);
        // Whatever is wrong with a file that has no sound chunk, libsndfile will refuse it.
        if (header.size() < header_size) break;
        const std::string name = header.substr(0, 4);
        const std::uint64_t start = offset + header_size;
        std::uint64_t size = field(header, layout.name_size, layout.size_size, layout.order);
        if (layout.size_counts_header) size -= std::min<std::uint64_t>(size, header_size);
        if (name == "ds64") long_size = field(file.read(start, 16), 8, 8, layout.order);
        if (is_one_of(name, layout.sound_chunks)) {
            if (long_size != 0 || !is_placeholder(size)) require(file, start, long_size != 0 ? long_size : size);
            const bool unset =
                size == 0 && layout.signature.starts_with("RIF") && !is_wav_chunk_at(file, start, layout.order);
            // libsndfile cuts a size that is too large down to the file's.
            return unset ? HeaderPatch{offset + layout.name_size, "\xFF\xFF\xFF\xFF"} : HeaderPatch{};
        }
        if (size > file.size()) break;
        offset = start + (size + layout.alignment - 1) / layout.alignment * layout.alignment;
    }
    return {};
}

void check_au(const InputFile& file, std::string_view head, ByteOrder order) {
    const std::uint64_t size = field(head, 8, 4, order);
    if (!is_placeholder(size)) require(file, field(head, 4, 4, order), size);
}

// Creative Voice: each block starts with a type and a size of three bytes.
void check_voc(const InputFile& file, std::string_view head) {
    const std::uint64_t block = field(head, 20, 2, ByteOrder::little);
    require(file, block + 4, field(head, block + 1, 3, ByteOrder::little));
}

// NIST SPHERE has a header of text, with lines like "sample_count -i 16000".
void check_sphere(const InputFile& file, std::string_view head) {
    const auto number_after = [head](std::string_view label) -> std::uint64_t {
        const auto rest = trim(head.substr(std::min(head.find(label), head.size() - label.size()) + label.size()));
        std::uint32_t value = 0;
        std::from_chars(rest.data(), rest.data() + rest.size(), value);
        return value;
    };
    require(file, number_after("NIST_1A"),
            number_after("sample_count -i") * number_after("channel_count -i") * number_after("sample_n_bytes -i"));
}

// Ogg states no length, but its last page is flagged (RFC 3533).
void check_ogg(const InputFile& file) {
    constexpr std::size_t header_size = 27;
    constexpr std::size_t longest_page = header_size + 255 + 255 * 255;
    constexpr int end_of_stream = 0x04;
    const std::string tail =
        file.read(file.size() - std::min<std::uint64_t>(file.size(), 2 * longest_page), 2 * longest_page);
    for (std::size_t at = tail.find("OggS"); at != std::string::npos; at = tail.find("OggS", at + 1)) {
        const auto page = std::string_view(tail).substr(at);
        if (page.size() < header_size || (page[5] & end_of_stream) == 0) continue;
        const std::size_t segments = static_cast<unsigned char>(page[header_size - 1]);
        std::size_t size = header_size + segments;
        for (const unsigned char segment : page.substr(header_size, segments)) size += segment;
        if (size <= page.size()) return;
    }
    refuse_truncated(file, fmt::format("it ends after {} bytes, without its last page", file.size()));
}

}  // namespace

std::uint64_t stated_mp3_size(const InputFile& file) {
    const std::string head = file.read(0, 10);
    std::uint64_t start = 0;
    if (head.starts_with("ID3") && head.size() == 10) {
        for (const char byte : head.substr(6, 4)) start = start << 7 | (byte & 0x7F);
        start += 10;
    }
    const std::string frame = file.read(start, 64);
    const std::size_t tag = std::min(frame.find("Xing"), frame.find("Info"));
    if (!frame.starts_with('\xFF') || tag == std::string::npos) return 0;
    const std::uint64_t flags = field(frame, tag + 4, 4, ByteOrder::big);
    const bool has_frames = (flags & 1) != 0;
    const bool has_bytes = (flags & 2) != 0;
    return has_frames && has_bytes ? field(frame, tag + 12, 4, ByteOrder::big) : 0;
}

HeaderPatch check_audio_length(const InputFile& file) {
    const std::string head = file.read(0, 1024);
    for (const ChunkLayout& layout : layouts) {
        if (head.starts_with(layout.signature)) return check_chunks(file, layout);
    }
    if (head.starts_with(".snd")) check_au(file, head, ByteOrder::big);
    if (head.starts_with("dns.")) check_au(file, head, ByteOrder::little);
    if (head.starts_with("NIST_1A") && head.size() == 1024) check_sphere(file, head);
    if (head.starts_with("Creative Voice File")) check_voc(file, head);
    if (head.starts_with("OggS")) check_ogg(file);
    // Measured from the start of the file, since some encoders count the ID3 tag too.
    require(file, 0, stated_mp3_size(file));
    return {};
}

}  // namespace boardtwin::formats
