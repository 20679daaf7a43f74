// Value change dumps and sigrok sessions.
#include <zlib.h>

#include <algorithm>

#include "formats/byte_order.hpp"
#include "formats/capture/capture.hpp"
#include "hil/pod/frame.hpp"
#include "tests/fuzz/targets.hpp"

namespace boardtwin::fuzz {
namespace {

/// A line "==NAME" begins each entry. They are stored, with the right sizes and CRCs.
std::string zipped(std::string_view input) {
    const auto fields = [](int size, std::initializer_list<std::uint64_t> values) {
        std::string bytes;
        for (const std::uint64_t value : values) bytes += formats::little_endian_bytes(value, size);
        return bytes;
    };
    std::string entries, directory;
    std::size_t count = 0;
    for (; input.starts_with("=="); ++count) {
        std::string_view content = input.substr(2, input.find("\n==") - 2);
        input.remove_prefix(std::min(input.size(), content.size() + 3));
        const std::string name(content.substr(0, content.find('\n')));
        content.remove_prefix(std::min(content.size(), name.size() + 1));
        const std::uint64_t crc = crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
        const std::string facts = fields(2, {20, 0, 0, 0, 0x21}) + fields(4, {crc, content.size(), content.size()}) +
                                  fields(2, {name.size(), 0});
        directory.append("PK\1\2" + fields(2, {20}))
            .append(facts)
            .append(fields(2, {0, 0, 0}) + fields(4, {0, entries.size()}))
            .append(name);
        entries.append("PK\3\4" + facts).append(name).append(content);
    }
    return entries + directory + "PK\5\6" + fields(2, {0, 0, count, count}) +
           fields(4, {directory.size(), entries.size()}) + fields(2, {0});
}

std::vector<CaptureChange> checked_changes(Capture& capture) {
    std::vector<CaptureChange> changes;
    std::vector<CaptureChange> last(capture.channels().size(), {Time{-1}});
    while (const std::optional<CaptureChange> change = capture.next()) {
        require(change->time >= (changes.empty() ? Time{} : changes.back().time), "changes come in time order");
        require(std::string_view("01zx").find(change->level) != std::string_view::npos, "a level is 0, 1, z or x");
        CaptureChange& before = last.at(change->channel);
        require(change->level != before.level && change->time > before.time, "a channel changes once at an instant");
        changes.push_back(before = *change);
    }
    require(changes.empty() || capture.reached() >= changes.back().time, "a capture lasts to its last change");
    require(capture.reached() <= longest_time, "a capture is no longer than a run");
    return changes;
}

void check_capture(const std::filesystem::path& file) {
    const std::unique_ptr<Capture> whole = open_capture(file);
    // The changes of a wide vector are many for each byte of input, and show nothing new.
    if (whole->channels().size() > 200) return;
    const std::size_t channel = whole->channels().size() - 1;
    accepts([&] { whole->find(whole->channels()[channel].name, {}); });
    std::vector<CaptureChange> changes = checked_changes(*whole);

    const std::unique_ptr<Capture> part = open_capture(file);
    part->select({channel});
    std::erase_if(changes, [&](const CaptureChange& change) { return change.channel != channel; });
    require(checked_changes(*part) == changes, "a channel reads the same alone");
}

}  // namespace

void vcd(std::string_view input) { check_capture(as_file("capture.vcd", input)); }

void sigrok_session(std::string_view input) {
    check_capture(as_file("capture.sr", input.starts_with("PK") ? std::string(input) : zipped(input)));
}

}  // namespace boardtwin::fuzz
