#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "formats/text.hpp"
#include "harness/report/played_notes.hpp"
#include "harness/report/summary.hpp"

namespace boardtwin {
namespace {

std::string notes_text(const StreamLog& log, Time end) {
    constexpr std::size_t most_shown = 200;
    const PlayedNotes notes(log, end, most_shown);
    const std::size_t count = notes.count, others = notes.other_messages;
    std::string text = fmt::format("{}: {}{}\n", log.name(), counted(count, "note"),
                                   others > 0 ? " and " + counted(others, "other message") : "");
    for (const PlayedNotes::Note& note : notes.first) {
        text += fmt::format("  {:9.3f} s  {:<4} {:6.0f} ms  velocity {}\n", note.start.seconds(),
                            note_name(note.number), (note.end - note.start).seconds() * 1e3, note.velocity);
    }
    return text + (count > most_shown ? fmt::format("  and {} more\n", count - most_shown) : "");
}

std::string last_bytes(const StreamLog& log, std::uint64_t most) {
    return log.bytes_from(log.size() - std::min(log.size(), most));
}

/// The last lines, without the escape sequences that colour them and move the cursor.
std::string lines_text(const StreamLog& log) {
    constexpr std::size_t most_lines = 12, width = 100;
    const std::string bytes = last_bytes(log, 4096);
    std::deque<std::string> lines(1);
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        if (bytes.compare(i, 2, "\x1B[") == 0) {
            i = std::min(bytes.find_first_not_of("0123456789;?", i + 2), bytes.size());
            continue;
        }
        if (bytes[i] == '\n' || lines.back().size() >= width) lines.emplace_back();
        if (bytes[i] != '\n' && bytes[i] != '\r') lines.back() += bytes[i];
    }
    std::erase_if(lines, [](const std::string& line) { return trim(line).empty(); });
    const bool cut = lines.size() > most_lines || bytes.size() < log.size();
    while (lines.size() > most_lines) lines.pop_front();

    std::string text = fmt::format("{}: {} bytes{}\n", log.name(), log.size(), cut ? ", ending in" : "");
    for (const std::string& line : lines) text += fmt::format("  | {}\n", printable(line));
    return text;
}

std::string patterns_text(const StreamLog& log) {
    const std::string bytes = last_bytes(log, 12);
    const std::vector<std::uint8_t> values(bytes.begin(), bytes.end());
    return fmt::format("{}: {}, {}{:02X}\n", log.name(), counted(log.size(), "change"),
                       bytes.size() < log.size() ? "ending in " : "", fmt::join(values, " "));
}

}  // namespace

std::string stream_text(const StreamLog& log, Time end) {
    if (log.size() == 0) return log.content() == ByteSink::Content::midi ? log.name() + ": no notes\n" : "";
    switch (log.content()) {
        case ByteSink::Content::midi: return notes_text(log, end);
        case ByteSink::Content::text: return lines_text(log);
        case ByteSink::Content::pattern: break;
    }
    return patterns_text(log);
}

}  // namespace boardtwin
