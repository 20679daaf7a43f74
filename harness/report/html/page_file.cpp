#include "harness/report/html/page_file.hpp"

#include "formats/atomic_file.hpp"

namespace boardtwin::html {
namespace {

/// Only a '<' can end a script element or open a comment in it, and in JSON it can only stand inside a string.
std::string script_safe(const Json& json) {
    std::string text;
    for (const char character : json.text()) character == '<' ? text += "\\u003c" : text += character;
    return text;
}

}  // namespace

void write_page(const std::filesystem::path& path, std::string_view page, std::string_view title, const Json& data) {
    AtomicFile file(path);
    const auto fill = [&](std::string_view slot, const std::string& text) {
        const std::size_t at = page.find(slot);
        file.write(page.substr(0, at));
        file.write(text);
        page.remove_prefix(at + slot.size());
    };
    fill("{{title}}", xml_text(title));
    fill("{{title}}", xml_text(title));
    fill("{{data}}", script_safe(data));
    file.write(page);
    file.commit();
}

}  // namespace boardtwin::html
