#include "harness/runner/parcel.hpp"

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/data_files.hpp"
#include "harness/loaded_plugins.hpp"

namespace boardtwin {
namespace {

/// Empty for a file that is not built in.
std::string name_among_data(const std::string& file, const std::string& data) {
    return file.starts_with(data + '/') ? file.substr(data.size() + 1) : "";
}

}  // namespace

std::string Parcel::identity_key(const std::string& file) {
    const std::string built_in = name_among_data(file, data_folder());
    return built_in.empty() ? "the file " + file : "the built-in file " + built_in;
}

Identity Parcel::identity() const {
    Identity all{{"boardtwin's version", version}, {"the command", join_fields(command)}};
    for (const auto& [name, content] : files) all[identity_key(name)] = digest_text(content);
    for (const std::string& file : loaded_plugins()) {
        all[identity_key(file)] = digest_text(read_file(file, std::size_t{1} << 30));
    }
    return all;
}

std::string Parcel::packed() const {
    Fields fields{version, join_fields(command), data_folder()};
    for (const auto& [name, content] : files) fields.insert(fields.end(), {name, content});
    return join_fields(fields);
}

Parcel Parcel::unpack(std::string_view line, const std::string& own_version) {
    Fields fields = split_fields(line);
    if (fields.size() < 3) {
        throw InputError({"boardtwin job"}, "there is no job on standard input", "only --scheduler uses this command");
    }
    if (fields[0] != own_version) {
        throw InputError({}, fmt::format("it is version {}, and the jobs come from {}", own_version, fields[0]), "");
    }
    Parcel parcel{fields[0], split_fields(fields[1])};
    for (std::size_t i = 3; i + 1 < fields.size(); i += 2) {
        // Built-in boards and programs are looked for where this machine has them.
        const std::string built_in = name_among_data(fields[i], fields[2]);
        if (!built_in.empty()) parcel.files[data_folder() / built_in] = fields[i + 1];
        parcel.files[fields[i]] = std::move(fields[i + 1]);
    }
    return parcel;
}

}  // namespace boardtwin
