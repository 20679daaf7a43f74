// What people type, and what firmware prints.
#include <cmath>

#include "formats/document.hpp"
#include "formats/midi/message.hpp"
#include "formats/quantity.hpp"
#include "formats/terminal_screen.hpp"
#include "formats/text.hpp"
#include "formats/utf8.hpp"
#include "harness/debug/escape_filter.hpp"
#include "tests/fuzz/targets.hpp"

namespace boardtwin::fuzz {
namespace {

bool is_utf8(std::string_view rest) {
    while (!rest.empty() && formats::first_character(rest).valid)
        rest.remove_prefix(formats::first_character(rest).size);
    return rest.empty();
}

void check_quantity(std::string_view input, Unit unit) {
    const double value = parse_quantity(input, unit, {});
    require(std::isfinite(value), "a quantity is finite");
    // Rounding may carry the very largest and smallest out of range.
    if (std::abs(value) > 1e300 || std::abs(value) < 1e-300) return;
    double again = 0;
    accepts([&] { again = parse_quantity(format_quantity(value, unit), unit, {}); });
    require(std::abs(again / value - 1) < 1e-3, "a quantity is read back as it is shown");
}

void check_node(const Node& node) {
    require(node.where.line >= 1, "a node has a line");
    require(node.children.empty() || node.kind == Node::Kind::list || node.kind == Node::Kind::map,
            "only lists and maps have children");
    for (const Node& child : node.children) {
        if (node.kind == Node::Kind::map) require(node.find(child.key) == &child, "a map has each key once");
        check_node(child);
    }
}

std::string filtered(std::string_view input) {
    EscapeFilter filter;
    std::string shown;
    for (const std::uint8_t byte : input) shown += filter.pass(byte);
    return shown;
}

void check_screen(std::string_view input) {
    constexpr int rows = 5, columns = 12;
    TerminalScreen screen(rows, columns, 3);
    screen.feed(input);
    const auto [row, column] = screen.cursor();
    require(row >= 0 && row < rows && column >= 0 && column < columns, "the cursor is on the screen");
    require(screen.lines().size() == rows && screen.scrolled().size() <= 3, "a screen keeps its height");
    for (const TerminalScreen::Line& line : screen.lines()) {
        require(line.size() == columns, "a screen keeps its width");
        for (const TerminalScreen::Span& span : TerminalScreen::spans(line))
            require(is_utf8(span.text), "a screen shows UTF-8");
    }
}

}  // namespace

void quantity(std::string_view input) {
    bool is_something = false;
    for (int unit = 0; unit <= static_cast<int>(Unit::baud); ++unit) {
        is_something |= accepts([&] { check_quantity(input, static_cast<Unit>(unit)); });
    }
    is_something |= accepts([&] {
        const Time time = parse_time(input, {});
        require(time >= Time{} && time <= longest_time, "a time lies within a run");
    });
    is_something |= accepts([&] {
        const int note = parse_note(input, {});
        require(parse_note(note_name(note), {}) == note, "a note is read back from its name");
    });
    is_something |= accepts([&] { parse_integer(input, {}); });
    if (!is_something) parse_flag(input, {});
}

void document(std::string_view input) { check_node(parse_document(input, "document.yaml")); }

void text(std::string_view input) {
    check_screen(input);
    const std::string shown = filtered(input);
    require(is_utf8(shown) && filtered(shown) == shown, "what the terminal's filter lets through passes it again");
    for (const auto escape : {printable, excerpt, json_string, xml_text}) {
        const std::string safe = escape(input);
        require(is_utf8(safe) && safe.find_first_of("\0\a\x1B", 0, 3) == std::string::npos,
                "escaped text has no controls");
    }
    const std::string decoded = decode_text(input, {"notes.txt"});
    require(is_utf8(decoded) && decoded.find_first_of("\0\r", 0, 2) == std::string::npos,
            "decoded text is UTF-8 with line feeds");
}

}  // namespace boardtwin::fuzz
