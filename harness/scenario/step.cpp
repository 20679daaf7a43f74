// The table of steps, and those that act on the board.
#include "harness/scenario/step.hpp"

#include <fmt/format.h>

#include <array>

#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "harness/faults/injector.hpp"
#include "harness/scenario/condition.hpp"
#include "harness/scenario/host.hpp"
#include "harness/scenario/key_steps.hpp"
#include "harness/scenario/playback.hpp"
#include "harness/scenario/vocabulary.hpp"
#include "sim/board/addresses.hpp"

namespace boardtwin {
namespace {

/// `step`, `step: 2s` or `step: {key: 2s}`.
Time duration_of(const Node& node, const std::string& key, Time usual) {
    if (node.kind == Node::Kind::empty) return usual;
    if (node.kind != Node::Kind::map) {
        return formats::is_one_of(node.text(), "true yes on") ? usual : parse_time(node.text(), node.where);
    }
    node.allow_keys({key});
    return optional_time(node, key).value_or(usual);
}

Step compile_wait(Session& session, const Node& node) {
    const Time duration = parse_time(node.text(), node.where);
    return {[&session, duration] { session.run_for(duration); }, duration};
}

Step compile_reset(Session& session, const Node& node) {
    return press_keys(session, {&session.role<Key>("reset", node.where, "be pressed")},
                      duration_of(node, "for", milliseconds(10)));
}

Step compile_power_cycle(Session& session, const Node& node) {
    const Time off = duration_of(node, "for", seconds(1));
    return {[&session, off] {
                session.board().set_power(false);
                session.run_for(off);
                session.board().set_power(true);
            },
            off};
}

Step compile_send(Session& session, const Node& node) {
    if (std::optional<Step> notes = compile_note_send(session, node)) return *notes;
    node.allow_keys({"to", "text", "bytes", "file", "note", "note_on", "note_off"});
    auto& source = session.role<ByteSource>(node.at("to").text(), node.at("to").where, "send bytes");
    const Node& content = one_of(node, {"text", "bytes", "file"});
    std::string bytes;
    if (same_name(content.key, "file")) {
        bytes = read_file(FileName{content.text(), content.where, session.scenario().folder()}.existing(), 16 << 20);
    } else {
        bytes = same_name(content.key, "text") ? content.text() : parse_bytes(content);
    }
    return {[&source, bytes] { source.send(bytes); }};
}

Step compile_set(Session& session, const Node& node) {
    const std::vector<Setting> settings = parse_settings(node, session.scenario().folder());
    for (const Setting& setting : settings) session.board().check(setting);
    return {[&session, settings] {
        for (const Setting& setting : settings) session.board().set(setting);
    }};
}

Step compile_write(Session& session, const Node& node) {
    node.allow_keys({"memory", "size", "value"});
    Processor& processor = session.processor(node.where);
    const std::uint32_t address = session.data_address(node.at("memory"));
    const int size = parse_size(node);
    const std::int64_t value = parse_integer(node.at("value").text(), node.at("value").where);
    if (value >= std::int64_t{1} << (8 * size) || value < -(std::int64_t{1} << (8 * size - 1))) {
        throw InputError(node.at("value").where, fmt::format("{} does not fit in {} bits", value, 8 * size),
                         "add `size: word` or `size: long`");
    }
    // A fault may have cut the memory off, which is no mistake in the scenario.
    if (session.scenario().faults.empty()) require_memory(session, address, size, node.at("memory").where);
    return {[&processor, address, size, value] {
        for (int i = 0; i < size; ++i) {
            processor.poke(address + (processor.big_endian() ? size - 1 - i : i),
                           static_cast<std::uint8_t>(value >> 8 * i));
        }
    }};
}

struct StepKind {
    const char* name;
    Step (*compile)(Session&, const Node&);
};

constexpr std::array step_kinds{StepKind{"wait", compile_wait},       StepKind{"play", compile_play},
                                StepKind{"tone", compile_tone},       StepKind{"level", compile_level},
                                StepKind{"send", compile_send},       StepKind{"press", compile_press},
                                StepKind{"hold", compile_hold},       StepKind{"release", compile_release},
                                StepKind{"set", compile_set},         StepKind{"write", compile_write},
                                StepKind{"reset", compile_reset},     StepKind{"power_cycle", compile_power_cycle},
                                StepKind{"expect", compile_expect},   StepKind{"never", compile_never},
                                StepKind{"measure", compile_measure}, StepKind{"fault", compile_fault}};

}  // namespace

Step as_stimulus(Session& session, Step step) {
    step.run = [&session, act = std::move(step.run)] {
        session.stimulus() = {session.now(), session.now()};
        act();
        session.stimulus().ended = session.now();
    };
    return step;
}

Node body_of_step(const Node& step) {
    const bool bare = step.kind == Node::Kind::scalar;
    if (!bare && (step.kind != Node::Kind::map || step.children.size() != 1)) {
        throw InputError(step.where, "a step is one name with its value, such as `- wait: 1s`",
                         "start each step with a dash, and put its keys in braces or indent them under its name");
    }
    return bare ? Node{Node::Kind::empty, step.where, step.scalar} : step.children.front();
}

Step compile_step(Session& session, const Node& step) {
    const Node node = body_of_step(step);
    const auto compile = step_kinds[parse_choice(node.key, step_names(), "step", node.where)].compile;
    const bool acts =
        compile != compile_wait && compile != compile_expect && compile != compile_never && compile != compile_measure;
    return acts ? as_stimulus(session, compile(session, node)) : compile(session, node);
}

Keys step_names() {
    Keys names;
    for (const StepKind& kind : step_kinds) names.emplace_back(kind.name);
    return names;
}

void require_memory(Session& session, std::uint32_t address, std::size_t size, const Location& where) {
    Processor& processor = session.processor(where);
    for (std::uint32_t at = address; at - address < size; ++at) {
        if (can_poke(processor, at)) continue;
        throw InputError(where, "there is no memory at " + address_text(session.board(), at),
                         "this step writes to RAM and ROM, not to devices");
    }
}

Step compile_fault(Session& session, const Node& node) {
    const std::size_t fault = session.faults().add(parse_fault(node));
    return {[&session, fault] {
                const Time notice = session.now() > Time{} ? session.faults().notice() : Time{};
                session.faults().start(fault, session.now() + notice);
                if (notice > Time{}) session.run_for(notice);
            },
            session.faults().notice()};
}

std::vector<Step> compile_steps(Session& session) {
    if (const Host* host = session.scenario().host.get(); host != nullptr && host->script) {
        return {{[host, &session] { host->script(session); }}};
    }
    std::vector<Step> steps;
    Time total;
    const Node* idle_guard = nullptr;
    for (const Node& node : session.scenario().steps) {
        steps.push_back(compile_step(session, node));
        total = total + steps.back().longest;
        if (steps.back().guards_later_steps) idle_guard = &node;
        if (steps.back().longest > Time{}) idle_guard = nullptr;
        if (total > longest_time) {
            throw InputError(node.where, "the scenario could run for more than 10 days of simulated time",
                             "shorten it");
        }
    }
    if (idle_guard != nullptr) {
        throw InputError(idle_guard->where, "no time passes after this `never`, so it guards nothing",
                         "give it a length with `for`, or put it before the steps that it is to guard");
    }
    return steps;
}

}  // namespace boardtwin
