#include <stdexcept>

#include "formats/error.hpp"
#include "formats/text.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace boardtwin::fuzz {

bool accepts(const std::function<void()>& parse) {
    try {
        parse();
    } catch (const InputError& error) {
        require(!error.message().empty() && !error.hint().empty(), "a refusal has a message and a hint");
        require(printable(error.message() + error.hint()) == error.message() + error.hint(),
                "a refusal is safe to print");
        return false;
    }
    return true;
}

void require(bool holds, const char* what) {
    if (!holds) throw std::logic_error(std::string("it is not true that ") + what);
}

std::filesystem::path as_file(const std::string& name, std::string_view content) {
    static const test::ScratchFolder folder;
    return folder.write(name, content);
}

}  // namespace boardtwin::fuzz
