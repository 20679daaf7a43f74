#include <fmt/format.h>

#include <array>

#include "formats/json.hpp"
#include "formats/text.hpp"
#include "harness/check/check.hpp"

namespace boardtwin {
namespace {

constexpr std::array level_names{"error", "warning", "note"};

const char* level_name(const Violation& violation) { return level_names[static_cast<std::size_t>(violation.level)]; }

}  // namespace

std::string check_text(const std::string& board, const std::vector<Violation>& violations) {
    std::string text;
    std::array<int, level_names.size()> counts{};
    for (const Violation& each : violations) {
        ++counts[static_cast<std::size_t>(each.level)];
        text += fmt::format("{}:{}: {}: {} [{}]\n  remedy: {}\n", printable(each.where.file), each.where.line,
                            level_name(each), printable(each.message), each.rule, printable(each.remedy));
    }
    std::vector<std::string> totals;
    for (std::size_t i = 0; i < counts.size(); ++i) {
        if (counts[i] > 0) totals.push_back(counted(counts[i], level_names[i]));
    }
    if (totals.empty()) totals.emplace_back("no rule is broken");
    return text + fmt::format("{}: {}\n", printable(board), fmt::join(totals, ", "));
}

std::string check_json(const std::string& board, const std::vector<Violation>& violations) {
    const auto entry = [](const Violation& each) {
        return Json::object({{"rule", each.rule},
                             {"severity", level_name(each)},
                             {"file", each.where.file},
                             {"line", each.where.line},
                             {"pins", each.pins},
                             {"message", each.message},
                             {"remedy", each.remedy}});
    };
    return Json::object({{"format", 1}, {"board", board}, {"violations", Json::lines(violations, entry)}}).text() +
           "\n";
}

}  // namespace boardtwin
