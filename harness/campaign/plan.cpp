#include "harness/campaign/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "formats/text.hpp"
#include "harness/faults/effect.hpp"
#include "harness/loaded_plugins.hpp"

namespace boardtwin::campaign {
namespace {

std::string shell_word(const std::string& word) {
    const auto plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || std::string_view("%+,-./:=@_").find(c) != std::string_view::npos;
    };
    if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return word;
    // What a terminal must not be sent has no form but $'...'.
    const bool escaped = printable(word) != word;
    std::string quoted = escaped ? "$'" : "'";
    for (const char c : word) {
        if (escaped && !plain(c)) {
            quoted += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
        } else {
            quoted += c == '\'' ? "'\\''" : std::string(1, c);
        }
    }
    return quoted + "'";
}

}  // namespace

std::size_t Plan::size() const {
    std::size_t count = seeds.size();
    for (const Axis& axis : axes) count *= axis.levels.size();
    return count;
}

Point Plan::at(std::size_t run) const {
    Point point{.levels = std::vector<std::size_t>(axes.size())};
    for (std::size_t axis = axes.size(); axis-- > 0;) {
        point.levels[axis] = run % axes[axis].levels.size();
        run /= axes[axis].levels.size();
    }
    point.seed = seeds[run];
    point.options = {"--seed", std::to_string(point.seed)};
    for (const Spread& spread : spreads) {
        Dice dice(digest(fmt::format("{} {}", point.seed, spread.parameter)));
        const std::string off = fmt::format("{:+.4g}", 100 * spread.most * (2 * throw_fraction(dice) - 1));
        point.percent_off.push_back(std::stod(off));
        point.options =
            concatenate(point.options, {"--fault", fmt::format("value: {}, error: {}%", spread.parameter, off)});
    }
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        point.options = concatenate(point.options, axes[axis].levels[point.levels[axis]].options);
    }
    return point;
}

std::string Plan::command(std::size_t run) const {
    std::string text = shell_word(program) + " run";
    for (const std::string& file : loaded_plugins()) text += " --plugin " + shell_word(file);
    for (const std::string& word : concatenate(arguments, at(run).options)) text += " " + shell_word(word);
    return text;
}

std::string Plan::fingerprint() const {
    std::string all = fmt::format("{}", fmt::join(seeds, " "));
    for (const Spread& spread : spreads) all += fmt::format("\n{} {}", spread.parameter, spread.most);
    for (const Axis& axis : axes) {
        for (const Level& level : axis.levels) all += fmt::format("\n{} {}", axis.name, join_fields(level.options));
    }
    return digest_text(all);
}

}  // namespace boardtwin::campaign
