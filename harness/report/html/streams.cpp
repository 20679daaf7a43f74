#include "harness/report/html/streams.hpp"

#include <map>

#include "formats/terminal_screen.hpp"
#include "harness/report/html/label.hpp"
#include "harness/report/played_notes.hpp"

namespace boardtwin::html {
namespace {

/// Keeps each different line once.
class LinePool {
public:
    template <typename Lines>
    std::vector<std::size_t> add(const Lines& lines) {
        std::vector<std::size_t> indices;
        for (const TerminalScreen::Line& line : lines) {
            std::vector<Json> spans;
            for (const auto& [text, style] : TerminalScreen::spans(line)) {
                const std::string attributes =
                    fmt::format("{}{}{}", style.bold ? "b" : "", style.underline ? "u" : "", style.inverse ? "i" : "");
                spans.push_back(Json::array({text, style.foreground, style.background, attributes}));
            }
            const Json json(spans);
            const auto [entry, fresh] = index_.try_emplace(json.text(), lines_.size());
            if (fresh) {
                lines_.push_back(json);
                bytes_ += json.text().size();
            }
            indices.push_back(entry->second);
        }
        return indices;
    }

    const std::vector<Json>& lines() const { return lines_; }
    std::size_t bytes() const { return bytes_; }

private:
    std::map<std::string, std::size_t> index_;
    std::vector<Json> lines_;
    std::size_t bytes_ = 0;
};

}  // namespace

Json notes_json(const StreamLog& log, Time end) {
    constexpr std::size_t most_notes = 10'000;
    const PlayedNotes notes(log, end, most_notes);
    const auto row = [](const PlayedNotes::Note& n) {
        return Json::array({n.start, n.end, n.number, n.velocity, n.channel});
    };
    return Json::object(
        {{"name", label(log.name())}, {"count", notes.count}, {"notes", Json::lines(notes.first, row)}});
}

Json screens_json(const StreamLog& log) {
    constexpr std::int64_t most_frames = 200;
    constexpr std::size_t most_bytes = 400'000;
    Time first, last;
    log.each(0, [&](Time time, std::uint8_t) {
        first = time;
        return false;
    });
    log.each(log.size() - 1, [&](Time time, std::uint8_t) {
        last = time;
        return false;
    });

    TerminalScreen screen;
    LinePool pool;
    std::vector<Json> frames;
    Time shown = first;
    const auto add_frame = [&] {
        frames.push_back(Json::object({{"time", shown},
                                       {"rows", pool.add(screen.lines())},
                                       {"cursor", Json::array({screen.cursor().row, screen.cursor().column})}}));
    };
    const Time spacing = (last - first) / most_frames + Time{1};
    log.each(0, [&](Time time, std::uint8_t byte) {
        const std::int64_t slot = (time - first).ps / spacing.ps;
        // Busy screens get fewer frames, still spread over the whole stream.
        const bool affordable = pool.bytes() <= most_bytes / most_frames * slot + most_bytes / 4;
        if (slot != (shown - first).ps / spacing.ps && affordable) add_frame();
        screen.feed(byte);
        shown = time;
        return true;
    });
    add_frame();
    const std::vector<std::size_t> scrolled = pool.add(screen.scrolled());
    return Json::object({{"name", label(log.name())},
                         {"bytes", log.size()},
                         {"frames", frames},
                         {"scrolled", scrolled},
                         {"lines", pool.lines()}});
}

}  // namespace boardtwin::html
