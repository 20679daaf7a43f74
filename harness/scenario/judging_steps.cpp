// The steps that can fail: expect, never and measure.
#include <fmt/format.h>

#include <utility>

#include <algorithm>
#include <array>

#include "formats/text.hpp"
#include "harness/audio/sound_steps.hpp"
#include "harness/scenario/comparison.hpp"
#include "harness/scenario/condition.hpp"
#include "harness/scenario/step.hpp"

namespace boardtwin {
namespace {

std::shared_ptr<Condition> make_condition(Session& session, const Node& node, const Keys& window_keys) {
    if (is_about_sound(node)) return make_sound_condition(session, node, window_keys);
    Keys subjects{"from", "net", "voltage", "frequency", "memory", "reaches", "finding"};
    constexpr std::array makers{make_stream_condition,    make_level_condition,  make_voltage_condition,
                                make_frequency_condition, make_memory_condition, make_reaches_condition,
                                make_finding_condition};
    subjects.insert(subjects.end(), sound_keys().begin(), sound_keys().end());  // For the hint.
    const Node& subject = one_of(node, subjects);
    return makers[parse_choice(subject.key, subjects, "key", subject.where)](session, node, window_keys);
}

[[noreturn]] void fail(const Location& where, std::string message, std::string detail) {
    throw RunEnded{Status::failed, Failure{where, std::move(message), std::move(detail)}, true};
}

/// A lockup explains itself, and the step that it cut short is worth naming too.
void await(Session& session, Time deadline, const std::function<bool()>& done, const Failure& if_locked_up) {
    try {
        session.run_until(deadline, done);
    } catch (RunEnded& ended) {
        if (!ended.failure) ended.failure = if_locked_up;
        throw;
    }
}

struct Window {
    Time after;
    Time within;
    Time lasting;
};

void expect(Session& session, Condition& condition, const Window& window, const Location& where) {
    const Time begin = session.now();
    if (window.after > Time{}) session.run_for(window.after);
    // A state can come and go within one instant, so each change is caught as it happens.
    bool came = false;
    bool went = false;
    condition.start(window.after > Time{} ? Condition::Past::skipped : Condition::Past::counts, [&] {
        (condition.met() ? came : went) = true;
        session.interrupt();
    });
    const std::shared_ptr<void> stop_watching(nullptr, [&](void*) { condition.stop(); });

    const auto arrived = [&] { return came || condition.met(); };
    const std::string expected = "expected " + condition.wanted();
    await(session, begin + window.within, arrived, {where, expected});
    if (!arrived()) {
        fail(where,
             window.after > Time{}
                 ? fmt::format("{} between {} and {}", expected, format_time(begin + window.after),
                               format_time(begin + window.within))
                 : fmt::format("{} within {} of {}", expected, format_time(window.within), format_time(begin)),
             condition.seen());
    }
    condition.accept();
    if (window.lasting == Time{}) return;

    const Time since = session.now();
    went = !condition.met();
    await(session, since + window.lasting, [&] { return went; }, {where, expected});
    if (went) {
        fail(where,
             fmt::format("{} for {}, but that lasted {}", expected, format_time(window.lasting),
                         format_time(session.now() - since)),
             condition.seen());
    }
}

/// Fails the run if its condition is met while it is on guard.
class Guard {
public:
    Guard(Session& session, std::shared_ptr<Condition> condition, Location where)
        : session_(session),
          condition_(std::move(condition)),
          where_(std::move(where)),
          opening_(session.board().kernel(), [this] { open(); }) {}

    void open_after(Time delay) { delay == Time{} ? open() : opening_.after(delay); }
    void close() { condition_->stop(); }

private:
    void open() {
        condition_->start(Condition::Past::skipped, [this] {
            if (!condition_->met()) return;
            session_.fail(
                {where_,
                 fmt::format("never expected {}, but it came at {}", condition_->wanted(), format_time(session_.now())),
                 condition_->seen()});
        });
    }

    Session& session_;
    std::shared_ptr<Condition> condition_;
    Location where_;
    Timer opening_;
};

struct Span {
    std::uint32_t from;
    std::uint32_t to;
    std::optional<std::int64_t> count;
    Time window;
};

/// From the start of the instruction at `from` to the next start of the one at `to`.
Measurement measure(Session& session, const Span& span, const std::string& name, const Location& where) {
    Processor& processor = session.processor(where);
    Measurement result{name};
    std::optional<std::int64_t> began;
    const auto enough = [&] { return span.count && result.count >= *span.count; };

    // The end is watched first, so that one symbol for both gives the time round a loop.
    const Subscription end = processor.watch_instructions(span.to, [&](std::uint32_t) {
        if (!began || enough()) return;
        const std::int64_t cycles = processor.cycles() - *std::exchange(began, std::nullopt);
        result.least = result.count++ == 0 ? cycles : std::min(result.least, cycles);
        result.most = std::max(result.most, cycles);
        result.total += cycles;
        if (enough()) session.interrupt();
    });
    const Subscription begin =
        processor.watch_instructions(span.from, [&](std::uint32_t) { began = began.value_or(processor.cycles()); });

    const std::string expected = "expected to measure " + name;
    await(session, session.now() + span.window, enough, {where, expected});
    if (result.count < span.count.value_or(1)) {
        fail(where, fmt::format("{} within {}", expected, format_time(span.window)),
             result.count > 0 ? fmt::format("the CPU made only {} of {} passes", result.count, span.count.value_or(1))
                              : fmt::format("the CPU never reached the {}", began ? "end" : "start"));
    }
    return result;
}

}  // namespace

Step compile_expect(Session& session, const Node& node) {
    const std::shared_ptr<Condition> condition = make_condition(session, node, {"within", "after", "for"});
    const Time after = optional_time(node, "after").value_or(Time{});
    const Window window{after, optional_time(node, "within").value_or(after + default_window),
                        optional_time(node, "for").value_or(Time{})};
    if (window.within < window.after) {
        throw InputError(node.where, "the window closes before it opens",
                         "`after` and `within` both count from the step's start");
    }
    if (window.lasting > Time{} && !condition->is_state()) {
        throw InputError(node.at("for").where, "an event cannot last", "use `within` to say how long to wait for it");
    }
    return {[&session, condition, window, where = node.where] { expect(session, *condition, window, where); },
            window.within + window.lasting};
}

Step compile_never(Session& session, const Node& node) {
    const auto guard =
        std::make_shared<Guard>(session, make_condition(session, node, {"within", "after", "for"}), node.where);
    const Time after = optional_time(node, "after").value_or(Time{});
    if (node.find("for") == nullptr && node.find("within") == nullptr)
        return {[guard, after] { guard->open_after(after); }, {}, true};

    const Node& limit = one_of(node, {"for", "within"});
    const Time end = parse_time(limit.text(), limit.where) + (same_name(limit.key, "for") ? after : Time{});
    if (end <= after) throw InputError(limit.where, "the window is empty", "give a longer time");
    return {[&session, guard, after, end] {
                guard->open_after(after);
                session.run_for(end);
                guard->close();
            },
            end};
}

Step compile_measure(Session& session, const Node& node) {
    if (is_about_sound(node)) return compile_sound_measure(session, node);
    node.allow_keys(Comparison::with_keys({"from", "to", "name", "count", "within", "for"}));
    session.processor(node.where);
    Span span{session.address(node.at("from")), session.address(node.at("to")), 1,
              optional_time(node, "within").value_or(default_window)};
    if (const Node* count = node.find("count")) {
        span.count = parse_integer(count->text(), count->where);
        if (span.count < 1) throw InputError(count->where, "there are no passes to measure", "give a count from 1 up");
    }
    if (const std::optional<Time> duration = optional_time(node, "for")) {
        one_of(node, {"for", "count", "within"});
        span.count.reset();
        span.window = *duration;
    }
    const Node* given = node.find("name");
    const std::string name = given != nullptr ? given->text() : node.at("from").text() + " to " + node.at("to").text();
    return {[&session, span, name, limits = Comparison(node, std::nullopt), where = node.where] {
                const Measurement result = measure(session, span, name, where);
                session.result().measurements.push_back(result);
                if (limits.holds(static_cast<double>(result.least)) && limits.holds(static_cast<double>(result.most)))
                    return;
                fail(where, fmt::format("expected the cycles of {} to be {}", name, limits.text()),
                     fmt::format("{} passes took from {} to {}", result.count, result.least, result.most));
            },
            span.window};
}

}  // namespace boardtwin
