#include "formats/yaml_source.hpp"

#include <fmt/core.h>
#include <yaml-cpp/exceptions.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "formats/text_decoding.hpp"
#include "formats/utf8.hpp"

namespace boardtwin::formats {
namespace {

// yaml-cpp scans all of a nest of brackets, at some 300 bytes each, before it reports the first. This rough count
// takes in those in quotes too, so it is far above the limit on nesting.
constexpr int most_open_brackets = 20'000;
// It also takes microseconds and hundreds of bytes for each value. 2 MiB of steps or parts stay under this count.
constexpr int most_items = 350'000;

struct Explanation {
    std::string_view complaint;
    const char* message;
    const char* hint;
};

constexpr const char* escape_hint = R"(between double quotes, write \\ for a backslash; or use single quotes)";
constexpr const char* indent_hint = "line it up with the lines it belongs with, and check quotes and brackets";

const Explanation explanations[] = {
    {YAML::ErrorMsg::END_OF_MAP_FLOW, "a { is not closed", "look on this line and above for a missing } or comma"},
    {YAML::ErrorMsg::END_OF_SEQ_FLOW, "a [ is not closed", "look on this line and above for a missing ] or comma"},
    {YAML::ErrorMsg::END_OF_MAP, "this line does not fit the keys above it", indent_hint},
    {YAML::ErrorMsg::END_OF_SEQ, "this line does not fit the list above it", indent_hint},
    {YAML::ErrorMsg::MAP_VALUE, "a colon where no key can be",
     "check the indentation, and that the line above has a colon and a space; quote text that holds a colon"},
    {YAML::ErrorMsg::BLOCK_ENTRY, "a dash where no list item can be",
     "start each item on its own line; quote a lone -"},
    {YAML::ErrorMsg::FLOW_END, "a closing bracket that matches no opening one",
     "check the brackets, or quote the text"},
    {YAML::ErrorMsg::EOF_IN_SCALAR, "a quote is not closed", "look on this line and above for a missing \" or '"},
    {YAML::ErrorMsg::UNKNOWN_ANCHOR, "an alias (*name) with no anchor (&name) before it",
     "put text that starts with * in quotes"},
    {YAML::ErrorMsg::UNKNOWN_TOKEN, "a character that YAML does not allow here",
     "quote text that starts with %, @ or `, and text between brackets that holds a ?"},
    {YAML::ErrorMsg::INVALID_ESCAPE, "an unknown escape after a backslash", escape_hint},
    {YAML::ErrorMsg::INVALID_HEX, "an escape with bad hexadecimal digits", escape_hint},
};

// yaml-cpp notices an unclosed quote only at the end of the file.
std::optional<int> first_unpaired_quote(std::string_view text) {
    for (LineReader lines(text); lines.next_content();) {
        const auto line = lines.line().substr(0, lines.line().find(" #"));
        if (std::count(line.begin(), line.end(), '"') % 2 != 0 && !contains(line, "\\\"")) return lines.number();
    }
    return std::nullopt;
}

}  // namespace

YamlSource::YamlSource(std::string_view bytes, std::string file_name) : file_name_(std::move(file_name)) {
    const std::string decoded = decode_text_without_guessing(bytes, {file_name_});
    for (LineReader reader(decoded); reader.next();) add_line(reader.line());
    if (lines_.empty()) add_line("");
    // yaml-cpp overlooks an unclosed quote if the text ends in a line end.
    text_ += '#';
}

void YamlSource::add_line(std::string_view line) {
    const int number = static_cast<int>(lines_.size()) + 1;
    std::string plain;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const char c = line[i];
        // yaml-cpp would take Ctrl-D for the end of the file.
        if (static_cast<unsigned char>(c) < 0x20 && c != '\t') {
            throw InputError({file_name_, number}, "a control character, " + printable(line.substr(i, 1)),
                             R"(remove it, or write it between double quotes as an escape like "\x1B")");
        }
        if (c == '[' || c == '{') ++open_brackets_;
        if ((c == ']' || c == '}') && open_brackets_ > 0) --open_brackets_;
        if (c == '[' || c == '{' || c == ',') ++items_;
        check_size(number);
        // Text pasted from a web page has these for spaces.
        const bool no_break = line.substr(i).starts_with(no_break_space);
        plain += no_break ? ' ' : c;
        if (no_break) ++i;
    }
    const std::size_t indent = std::min(plain.find_first_not_of(" \t"), plain.size());
    const bool has_content = indent < plain.size() && plain[indent] != '#';
    if (has_content) ++items_;
    check_size(number);
    const bool tabbed = plain.find('\t') < indent;
    if (tabbed && !has_content)
        plain.erase(std::remove(plain.begin(), plain.begin() + indent, '\t'), plain.begin() + indent);
    lines_.push_back(
        {indent, tabbed && has_content, has_content || lines_.empty() ? number : lines_.back().last_content});
    text_ += plain + '\n';
}

void YamlSource::check_size(int line) const {
    if (open_brackets_ > most_open_brackets) {
        throw InputError({file_name_, line}, "brackets are nested too deep", "look for ones that are not closed");
    }
    if (items_ > most_items) {
        throw InputError({file_name_, line},
                         fmt::format("the document has over {} lines, commas and brackets", most_items),
                         "split it into several, and put long data in a file of its own");
    }
}

Location YamlSource::at(int line) const { return {file_name_, std::clamp(line, 1, static_cast<int>(lines_.size()))}; }

int YamlSource::last_content_line(int line, int column) const {
    const bool starts_line = static_cast<std::size_t>(column) <= line_at(line).indent;
    return line_at(starts_line ? line - 1 : line).last_content;
}

void YamlSource::refuse_tab_on(int line) const {
    if (!line_at(line).tabbed) return;
    throw InputError(at(line), "this line is indented with a tab", "YAML is indented with spaces: replace the tabs");
}

void YamlSource::refuse_syntax(int line, const std::string& complaint) const {
    refuse_tab_on(line);
    if (complaint == YAML::ErrorMsg::EOF_IN_SCALAR) line = first_unpaired_quote(text_).value_or(line);
    const Location where = at(line_at(line).last_content);
    for (const Explanation& known : explanations) {
        if (complaint.starts_with(known.complaint)) throw InputError(where, known.message, known.hint);
    }
    throw InputError(where, "this is not valid YAML: " + complaint,
                     "check the indentation, and quote text that starts with a punctuation mark");
}

}  // namespace boardtwin::formats
