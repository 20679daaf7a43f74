#include "harness/bench/tape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/byte_order.hpp"
#include "formats/input_file.hpp"
#include "hil/pod/frame.hpp"

namespace boardtwin::bench {
namespace {

constexpr std::string_view tape_mark = "boardtwin recording ", tape_version = "1\n";
constexpr std::size_t length_size = 4, crc_size = 2, largest_record = 64 << 20;

[[noreturn]] void refuse_tape(const Location& where, const char* why) {
    throw InputError(where, fmt::format("the recording {}", why), "record it again with --record");
}

/// Numbers take seven bits a byte, the lowest first; signed ones have their sign as bit 0.
class Packer {
public:
    void number(std::uint64_t value) {
        for (; value >= 0x80; value >>= 7) bytes_ += static_cast<char>(value | 0x80);
        bytes_ += static_cast<char>(value);
    }
    template <typename Integer>
    void field(Integer value) {
        const auto wide = static_cast<std::int64_t>(value);
        number(static_cast<std::uint64_t>(wide) << 1 ^ static_cast<std::uint64_t>(wide >> 63));
    }
    template <typename Small>
    void field(Small value, int /*most*/) {
        field(value);
    }
    void field(Time time) { field(time.ps); }
    void since(Time time, Time base) { field(time - base); }
    void field(const hil::PinSet& pins) {
        number((pins << 64 >> 64).to_ullong());
        number((pins >> 64).to_ullong());
    }
    void field(const std::string& text) {
        number(text.size());
        bytes_ += text;
    }
    template <typename Item>
    void size(const std::vector<Item>& items) {
        number(items.size());
    }

    std::string record() const {
        std::string bytes;
        bytes += formats::little_endian_bytes(bytes_.size(), length_size);
        bytes += bytes_;
        bytes += formats::little_endian_bytes(hil::pod::crc_of(bytes), crc_size);
        return bytes;
    }

private:
    std::string bytes_;
};

class Unpacker {
public:
    Unpacker(std::string_view bytes, const Location& where) : bytes_(bytes), where_(where) {}

    std::uint64_t number() {
        std::uint64_t value = 0;
        for (int shift = 0;; shift += 7) {
            require(!bytes_.empty() && shift < 64);
            const auto byte = static_cast<unsigned char>(bytes_.front());
            bytes_.remove_prefix(1);
            value |= std::uint64_t{byte & 0x7FU} << shift;
            if (byte < 0x80) return value;
        }
    }
    template <typename Integer>
    void field(Integer& value) {
        const std::uint64_t packed = number();
        value = static_cast<Integer>(packed >> 1 ^ (0 - (packed & 1)));
    }
    template <typename Small>
    void field(Small& value, int most) {
        std::int64_t wide = 0;
        field(wide);
        require(wide >= 0 && wide <= most);
        value = static_cast<Small>(wide);
    }
    void field(Time& time) {
        field(time.ps);
        require(time <= longest_time && time >= Time{} - longest_time);
    }
    void since(Time& time, Time base) {
        field(time);
        time = time + base;
    }
    void field(hil::PinSet& pins) {
        pins = number();
        pins |= hil::PinSet(number()) << 64;
    }
    void field(std::string& text) {
        const std::size_t length = count();
        text = bytes_.substr(0, length);
        bytes_.remove_prefix(text.size());
    }
    template <typename Item>
    void size(std::vector<Item>& items) {
        constexpr std::size_t most_items = 2'000'000;  // An item is many times larger in memory than here.
        const std::size_t items_given = count();
        require(items_given <= most_items);
        items.resize(items_given);
    }

private:
    std::size_t count() {
        const std::uint64_t value = number();
        require(value <= bytes_.size());
        return value;
    }
    void require(bool sound) const {
        if (!sound) refuse_tape(where_, "is damaged");
    }

    std::string_view bytes_;
    const Location& where_;
};

/// One description of the layout serves both directions.
template <typename Codec, typename Batch, typename Reply>
void code_entry(Codec& codec, Batch& batch, Reply& reply) {
    constexpr int last_pin = 127;
    codec.field(batch.from);
    for (auto* time : {&batch.until, &batch.awaited}) codec.since(*time, batch.from);
    codec.size(batch.actions);
    for (auto& action : batch.actions) {
        codec.field(action.kind, static_cast<int>(hil::Action::Kind::await));
        codec.since(action.at, batch.from);
        codec.field(action.pin, last_pin);
        codec.field(action.count);
        codec.field(action.interval);
        for (auto* pins : {&action.pins, &action.driven, &action.high}) codec.field(*pins);
    }
    codec.since(reply.through, batch.from);
    codec.field(reply.late);
    codec.field(reply.round_trips);
    codec.size(reply.observations);
    for (auto& seen : reply.observations) {
        codec.field(seen.kind, static_cast<int>(hil::Observation::Kind::byte));
        codec.since(seen.at, batch.from);
        codec.field(seen.levels);
        codec.field(seen.pin, last_pin);
        codec.field(seen.value);
    }
}

}  // namespace

std::string tape_heading(const TapeHeading& heading) {
    Packer packer;
    for (const std::string* text : {&heading.bench_file, &heading.bench_text, &heading.wiring}) packer.field(*text);
    return fmt::format("{}{}{}", tape_mark, tape_version, packer.record());
}

std::string tape_entry(const hil::Batch& batch, const hil::Reply& reply) {
    Packer packer;
    code_entry(packer, batch, reply);
    return packer.record();
}

std::string tape_end() { return Packer().record(); }

void check_replaceable(const std::filesystem::path& file) {
    if (std::error_code error; !std::filesystem::is_regular_file(file, error)) return;
    const std::string start = formats::InputFile(file).read(0, tape_mark.size());
    if (start.empty() || start == tape_mark) return;
    throw InputError({file}, "this file is no recording, and --record would replace it",
                     "give --record a name of its own, such as run.rec");
}

TapeReader::TapeReader(Source source, Location where) : source_(std::move(source)), where_(std::move(where)) {
    if (source_(0, tape_mark.size()) != tape_mark) {
        throw InputError(where_, "this is no recording of a bench", "make one with --bench BENCH --record FILE");
    }
    take(tape_mark.size());
    if (take(tape_version.size()) != tape_version) refuse_tape(where_, "is in the format of a later boardtwin");
    const std::string record = next_record();
    Unpacker unpacker(record, where_);
    for (std::string* text : {&heading_.bench_file, &heading_.bench_text, &heading_.wiring}) unpacker.field(*text);
}

std::string TapeReader::take(std::size_t count) {
    if (buffer_.size() - used_ < count) {
        const std::string more = source_(offset_, std::max<std::size_t>(count, 1 << 16));
        offset_ += more.size();
        buffer_ = buffer_.substr(std::exchange(used_, 0)) + more;
        if (buffer_.size() < count) refuse_tape(where_, "is cut short");
    }
    used_ += count;
    return buffer_.substr(used_ - count, count);
}

std::string TapeReader::next_record() {
    std::string record = take(length_size);
    const std::uint64_t length = formats::to_number(record, formats::ByteOrder::little);
    if (length > largest_record) refuse_tape(where_, "is damaged");
    record += take(length + crc_size);
    if (hil::pod::crc_of(record) != 0) refuse_tape(where_, "is damaged");
    return record.substr(length_size, length);
}

std::optional<TapeEntry> TapeReader::next() {
    const std::string record = ended_ ? "" : next_record();
    ended_ = record.empty();
    if (ended_) return std::nullopt;
    TapeEntry entry;
    Unpacker unpacker(record, where_);
    code_entry(unpacker, entry.batch, entry.reply);
    return entry;
}

}  // namespace boardtwin::bench
