#include "harness/search/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/text.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/run.hpp"

namespace boardtwin {
namespace {

/// A trial that neither passed nor failed.
struct TrialError {
    Exit exit;
    std::optional<Failure> failure;
};

Setting varied_by(const Node& node) {
    node.allow_keys(Comparison::with_keys({"vary", "from", "to", "resolution"}));
    return Setting::from(node.at("vary").text(), node.at("from").text(), node.at("vary").where, {});
}

}  // namespace

std::optional<Unit> unit_to_vary(const Setting& setting, Board& board) {
    Parameters trial = board.part(setting.part, setting.where).parameters();
    const ParameterSpec& spec = trial.set(setting);
    if (spec.kind == ParameterSpec::Kind::quantity) return spec.unit;
    if (spec.kind == ParameterSpec::Kind::integer) return std::nullopt;
    throw InputError(setting.where, fmt::format("{}.{} is not a number", setting.part, spec.name),
                     "only a number can have a range");
}

Search::Search(const Node& node, Board& board)
    : varied_(varied_by(node)),
      unit_(unit_to_vary(varied_, board)),
      expected_(node, unit_, 0.01),
      from_(number(node.at("from"))),
      to_(number(node.at("to"))),
      resolution_(std::abs(to_ - from_) / 1000) {
    unit_to_vary({varied_.part, varied_.parameter, node.at("to").text(), node.at("to").where}, board);
    if (from_ == to_) {
        throw InputError(node.where, "there is nothing between `from` and `to`",
                         "give a value at which the steps pass, and one at which they fail");
    }
    if (const Node* given = node.find("resolution")) {
        resolution_ = number(*given);
        if (resolution_ < 1e-9 * std::max(std::abs(from_), std::abs(to_))) {
            throw InputError(given->where, "this resolution is too fine", "give at least a billionth of the values");
        }
    }
    resolution_ = std::max(resolution_, unit_ ? 1e-9 * std::abs(from_) : 1);
}

double Search::number(const Node& node) const {
    return unit_ ? parse_quantity(node.text(), *unit_, node.where)
                 : static_cast<double>(parse_integer(node.text(), node.where));
}

Setting Search::setting(double value) const {
    Setting trial = varied_;
    trial.value = unit_ ? format_in_full(value, *unit_) : fmt::format("{:.0f}", value);
    return trial;
}

/// With enough digits to tell two values apart that are one resolution from each other.
std::string Search::show(double value) const {
    if (!unit_ || std::abs(value) < 100 * resolution_) return expected_.format(value);
    const int digits = 2 + static_cast<int>(std::ceil(std::log10(std::abs(value) / resolution_)));
    // The usual form, which has four digits, supplies the prefix.
    const std::string usual = expected_.format(value);
    const std::size_t end = std::min(usual.find(' '), usual.size());
    const double scale = parse_quantity("1" + usual.substr(end), *unit_, varied_.where);
    return fmt::format("{:.{}g}{}", value / scale, digits, usual.substr(end));
}

void Search::run(const Scenario& scenario, RunResult& result) const {
    Boundary limit{varied_.part + "." + varied_.parameter, from_, to_};
    const auto passes_at = [&](double value) {
        Scenario changed = scenario;
        changed.settings.push_back(setting(value));
        const RunResult trial = replay(changed, {});
        ++limit.trials;
        if (trial.status == Status::error) throw TrialError{trial.exit, trial.failure};
        if (trial.status != Status::passed) limit.reason = reason(trial);
        return trial.status == Status::passed;
    };
    const auto fail = [&](const std::string& message, const std::string& detail) {
        result.status = Status::failed;
        result.exit = Exit::failed;
        result.failure = {varied_.where, message, detail};
    };

    try {
        if (!passes_at(from_)) {
            return fail(fmt::format("expected the steps to pass with {} at {}", limit.parameter, show(from_)),
                        "they fail: " + limit.reason);
        }
        if (passes_at(to_)) {
            return fail(fmt::format("expected the steps to fail with {} at {}", limit.parameter, show(to_)),
                        "they pass, so the limit is not in this range");
        }
        while (std::abs(limit.fails - limit.passes) > resolution_) {
            const double half = (limit.passes + limit.fails) / 2;
            const double middle = unit_ ? half : std::floor(half);
            (passes_at(middle) ? limit.passes : limit.fails) = middle;
        }
    } catch (const TrialError& error) {
        result.status = Status::error;
        result.exit = error.exit;
        result.failure = error.failure;
        return;
    }

    limit.message =
        fmt::format("{} passes at {} and fails at {}", limit.parameter, show(limit.passes), show(limit.fails));
    result.limits.push_back(limit);
    if (!expected_.holds(limit.passes)) {
        fail(fmt::format("expected the limit of {} to be {}", limit.parameter, expected_.text()), limit.message);
    }
}

}  // namespace boardtwin
