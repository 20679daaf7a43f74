#include "api/action_log.hpp"

#include <fmt/format.h>

namespace boardtwin {

std::optional<RunEnded> pending_end(Session& session) {
    try {
        session.check();
    } catch (const RunEnded& ended) {
        return ended;
    }
    return std::nullopt;
}

std::optional<RunEnded> Player::play(const Step& step, const std::function<bool()>& was_cut) {
    if (step.guards_later_steps) guards_.push_back(step);
    try {
        step.run();
        session_.board().circuit().settle();
        if (was_cut()) session_.check();
    } catch (const RunEnded& ended) {
        if (ended.status == Status::passed) throw;  // A replay has come far enough.
        session_.forgive_failure();
        return ended;
    }
    return std::nullopt;
}

void ActionLog::add(Action action, Time ended, bool cut) { entries_.push_back({std::move(action), ended, cut}); }

void ActionLog::add_wait(Time ended) {
    if (entries_.empty() || entries_.back().action) entries_.emplace_back();
    entries_.back().ended = ended;
}

void ActionLog::play(Player& player, Session& session, const std::function<bool()>& abandoned) const {
    Timer interruption(session.board().kernel(), [&] { session.fail({}); });
    for (const Entry& entry : entries_) {
        if (entry.cut) interruption.at(entry.ended);
        player.play(entry.action ? entry.action(session) : Step{[&] { session.run_until(entry.ended); }},
                    [&] { return entry.cut; });
        interruption.cancel();
        if (abandoned()) throw RunEnded{Status::error};
        if (session.now() == entry.ended) continue;
        throw InputError({},
                         fmt::format("a step that ended at {} ends at {} in the replay", format_time(entry.ended),
                                     format_time(session.now())),
                         "a part of your own must do the same each time, and input files must stay as they are");
    }
}

}  // namespace boardtwin
