#include "harness/data_files.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>
#include <sys/auxv.h>

#include <algorithm>
#include <optional>

#include "formats/input_source.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

namespace fs = std::filesystem;

/// Of the program or shared library that holds this code, with links followed.
const fs::path& own_folder() {
    static const fs::path folder = [] {
        Dl_info symbol;
        void* map = nullptr;
        dladdr1(reinterpret_cast<void*>(&own_folder), &symbol, &map, RTLD_DL_LINKMAP);
        const char* name = map != nullptr ? static_cast<link_map*>(map)->l_name : "";
        // The loader knows the program itself by no name. A chroot may have no /proc to ask.
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        if (*name == '\0') name = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
        std::error_code unknown;
        return fs::canonical(name, unknown).parent_path();
    }();
    return folder;
}

// The loader's name may be relative to a working folder that changes later.
[[maybe_unused]] const fs::path& own_folder_on_loading = own_folder();

std::vector<fs::path> files_in(const fs::path& folder, std::string_view extension) {
    std::error_code missing;
    std::vector<fs::path> files = inputs_in(folder, missing);
    std::erase_if(files, [&](const fs::path& file) { return file.extension() != extension; });
    return files;
}

/// Some toolchains make no ELF file.
std::vector<fs::path> programs_in(const fs::path& folder) {
    std::vector<fs::path> programs = files_in(folder, ".elf");
    for (const fs::path& file : files_in(folder, ".hex")) {
        const fs::path elf = fs::path(file).replace_extension(".elf");
        if (std::find(programs.begin(), programs.end(), elf) == programs.end()) programs.push_back(file);
    }
    return programs;
}

std::vector<std::string> stems(const std::vector<fs::path>& files) {
    std::vector<std::string> names;
    names.reserve(files.size());
    for (const fs::path& file : files) names.push_back(file.stem());
    return names;
}

std::optional<fs::path> with_stem(const std::vector<fs::path>& files, std::string_view stem) {
    for (const fs::path& file : files) {
        if (same_name(file.stem().string(), stem)) return file;
    }
    return std::nullopt;
}

/// A file written on Windows may name another with backslashes.
std::optional<fs::path> as_file(const FileName& name) {
    std::string text(trim(name.text));
    for (int attempt = 0; attempt < 2; ++attempt) {
        std::error_code unreadable;
        const fs::path path = name.folder / text;
        if (is_input_file(path) || fs::is_other(path, unreadable)) return path;
        std::replace(text.begin(), text.end(), '\\', '/');
    }
    return std::nullopt;
}

}  // namespace

fs::path FileName::existing() const {
    if (const auto file = as_file(*this)) return *file;
    throw InputError(where, fmt::format("there is no file '{}'", (folder / text).string()),
                     "check the name and its letter case; a path in a file is relative to that file");
}

fs::path data_folder() {
    // The deepest is PREFIX/lib/python3/dist-packages/boardtwin.
    constexpr int most_levels = 4;
    fs::path folder = own_folder();
    for (int level = 0; level <= most_levels; ++level, folder = folder.parent_path()) {
        std::error_code unreadable;
        if (fs::is_directory(folder / "share/boardtwin/boards", unreadable)) return folder / "share/boardtwin";
    }
    return own_folder().parent_path() / "share/boardtwin";
}

std::vector<fs::path> built_in_boards() { return files_in(data_folder() / "boards", ".yaml"); }

std::vector<std::string> built_in_firmware(const std::string& board) {
    return stems(programs_in(data_folder() / "firmware" / board));
}

fs::path find_board(const FileName& name) {
    if (const auto file = as_file(name)) return *file;
    if (const auto file = with_stem(built_in_boards(), trim(name.text))) return *file;
    if (name.text.find_first_of("./") != std::string::npos) return name.existing();
    throw InputError(name.where, fmt::format("unknown board '{}'", name.text),
                     built_in_boards().empty() ? "no built-in boards were found in " + data_folder().string()
                                               : suggest(name.text, stems(built_in_boards())));
}

fs::path find_firmware(const FileName& name, const std::string& board) {
    if (const auto file = as_file(name)) return *file;
    const fs::path text(trim(name.text));
    const fs::path folder =
        data_folder() / "firmware" / (text.has_parent_path() ? text.parent_path() : fs::path(board));
    if (const auto file = with_stem(programs_in(folder), text.filename().string())) return *file;
    if (text.has_extension() || built_in_firmware(board).empty()) return name.existing();
    throw InputError(name.where, fmt::format("there is no file or built-in program '{}'", name.text),
                     suggest(name.text, built_in_firmware(board)));
}

}  // namespace boardtwin
