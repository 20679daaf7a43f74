#include "harness/report/html/displays.hpp"

#include <filesystem>

#include "formats/base64.hpp"
#include "formats/output_group.hpp"
#include "formats/text.hpp"
#include "harness/report/html/label.hpp"

namespace boardtwin::html {

Json displays_json(const RunResult& result) {
    constexpr std::size_t most_displays = 4, largest_file = std::size_t{16} << 20;
    std::vector<Json> displays;
    for (const std::string& name : result.files) {
        const std::filesystem::path file = name;
        if (file.extension() != ".png" || displays.size() == most_displays) continue;
        const std::string png = read_file(OutputGroup::place_of(file), largest_file);
        displays.push_back(Json::object({{"name", label(file.stem().string())}, {"png", to_base64(png)}}));
    }
    return displays;
}

}  // namespace boardtwin::html
