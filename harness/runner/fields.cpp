#include "harness/runner/fields.hpp"

#include <fmt/core.h>

#include <utility>

namespace boardtwin {

std::string join_fields(const Fields& fields) {
    std::string line;
    for (const std::string& field : fields) {
        for (const char character : field) {
            switch (character) {
                case '\t': line += "\\t"; break;
                case '\n': line += "\\n"; break;
                case '\\': line += "\\\\"; break;
                default: line += character;
            }
        }
        line += '\t';
    }
    return line;
}

Fields split_fields(std::string_view line) {
    Fields fields;
    std::string field;
    bool escaped = false;
    for (const char character : line) {
        if (std::exchange(escaped, false)) {
            field += character == 't' ? '\t' : character == 'n' ? '\n' : character;
        } else if (character == '\\') {
            escaped = true;
        } else if (character == '\t') {
            fields.push_back(std::exchange(field, {}));
        } else {
            field += character;
        }
    }
    return fields;
}

std::uint64_t digest(std::string_view bytes) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
    return hash;
}

std::string digest_text(std::string_view bytes) { return fmt::format("{:016x}", digest(bytes)); }

}  // namespace boardtwin
