// A replay reads a board's input files again, and would tell of another run if one had changed.
#pragma once

#include <filesystem>
#include <map>

#include "formats/error.hpp"

namespace boardtwin {

class InputWatch {
public:
    /// Passes over what is no file, such as a built-in name.
    void add(const std::filesystem::path& file) {
        if (std::error_code missing; !std::filesystem::is_regular_file(file, missing)) return;
        times_.try_emplace(std::filesystem::absolute(file), change_time(file));
    }

    void require_unchanged() const {
        for (const auto& [file, time] : times_) {
            if (change_time(file) == time) continue;
            throw InputError({}, file.string() + " has changed or gone, so the run cannot be replayed",
                             "leave a board's input files as they are until it is closed");
        }
    }

private:
    static std::filesystem::file_time_type change_time(const std::filesystem::path& file) {
        std::error_code missing;
        return std::filesystem::last_write_time(file, missing);
    }

    std::map<std::filesystem::path, std::filesystem::file_time_type> times_;
};

}  // namespace boardtwin
