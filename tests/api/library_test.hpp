#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "boardtwin/board.hpp"

namespace boardtwin::api {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;
namespace fs = std::filesystem;

inline const fs::path scenarios = BOARDTWIN_SOURCE_DIR "/scenarios";

/// Each test runs in a folder of its own.
class LibraryTest : public testing::Test {
protected:
    LibraryTest() {
        std::string name = fs::temp_directory_path() / "library-test-XXXXXX";
        folder_ = mkdtemp(name.data());
        fs::current_path(folder_);
    }
    ~LibraryTest() override {
        fs::current_path(before_);
        fs::remove_all(folder_);
    }

    static std::string save(const std::string& name, const std::string& content) {
        std::ofstream(name) << content;
        return name;
    }
    static std::string load(const fs::path& file) {
        std::stringstream content;
        content << std::ifstream(file).rdbuf();
        return content.str();
    }

private:
    fs::path before_ = fs::current_path();
    fs::path folder_;
};

/// The JSON of a result, less what depends on the machine, and where in a file a step stood.
inline std::string comparable(const Result& result) {
    std::string json = result.json;
    const std::size_t wall = json.find("\"wall_s\"");
    json.erase(wall, json.find(',', wall) - wall);
    if (const std::size_t place = json.find("\"file\":"); place != std::string::npos) {
        json.erase(place, json.find("\"message\"", place) - place);
    }
    return json;
}

}  // namespace boardtwin::api
