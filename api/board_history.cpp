// A public Board: what a replay finds out about its past.
#include <fmt/format.h>

#include <cmath>
#include <deque>

#include "api/actions.hpp"
#include "api/board_impl.hpp"
#include "formats/output_group.hpp"
#include "harness/report/html/html.hpp"
#include "harness/report/trace.hpp"
#include "harness/run/run_files.hpp"
#include "models/audio/speaker.hpp"

namespace boardtwin {
namespace {

struct PastWindow {
    PastWindow(LiveBoard& live, api::Time given_from, api::Time given_until)
        : from(checked_time(given_from)), until(std::min(Time{given_until.count()}, live.session().now())) {
        if (from <= until) return;
        throw InputError({}, fmt::format("nothing lies between {} and {}", format_time(from), format_time(until)),
                         "both times count from power-on, and the board must have run that far");
    }

    Time from;
    Time until;
};

class TraceCollector {
public:
    TraceCollector(Board& board, std::string_view nets, const PastWindow& window, std::vector<api::Trace>& traces)
        : kernel_(board.kernel()),
          signals_(Trace::signals_of(board, {std::string(nets)})),
          until_(window.until),
          traces_(traces),
          opening_(kernel_, [this] { open(); }) {
        for (const Trace::Signal& signal : signals_) {
            if (signal.nets.size() > 53)
                throw InputError({}, signal.name + " is too wide", "trace up to 53 nets as one");
            traces_.push_back({signal.name});
        }
        opening_.at(window.from);
    }

    /// A step may have changed a net after the last instant that the kernel ran.
    void finish() {
        for (std::size_t i = 0; i < signals_.size(); ++i) look(i);
    }

private:
    void open() {
        for (std::size_t i = 0; i < signals_.size(); ++i)
            probes_.emplace_back(signals_[i].nets, [this, i] { look(i); });
    }

    void look(std::size_t signal) {
        const Time now = kernel_.now();
        if (now > until_) return;
        const Nets& nets = signals_[signal].nets;
        api::Trace& trace = traces_[signal];
        // What comes and goes within one instant has no length, and is left out.
        if (!trace.times.empty() && trace.times.back() == to_public(now)) {
            trace.times.pop_back();
            trace.values.pop_back();
        }
        const bool analog = nets.front()->analog() != nullptr;
        trace.analog = trace.analog || analog;
        const double value = analog ? nets.front()->value(now) : number_on(nets);
        const auto same = [&](double last) { return last == value || (std::isnan(last) && std::isnan(value)); };
        if (!analog && !trace.values.empty() && same(trace.values.back())) return;
        trace.times.push_back(to_public(now));
        trace.values.push_back(value);
    }

    static double number_on(const Nets& nets) {
        double number = 0;
        for (auto net = nets.rbegin(); net != nets.rend(); ++net) {
            const char state = logic_state(**net);
            number = state == '0' || state == '1' ? 2 * number + (state - '0') : NAN;
        }
        return number;
    }

    Kernel& kernel_;
    std::vector<Trace::Signal> signals_;
    Time until_;
    std::vector<api::Trace>& traces_;
    std::deque<NetProbe> probes_;
    Timer opening_;
};

api::Audio sound_of(LiveBoard& live, std::string_view name, const PastWindow& window) {
    const auto speaker_in = [&](Session& session) { return &session.role<Speaker>(name, {}, "make sound"); };
    const auto sample_from = [](Time time) { return (time.ps + analog_step.ps - 1) / analog_step.ps; };
    const std::int64_t begin = sample_from(window.from), end = sample_from(window.until);
    const double full_scale = speaker_in(live.session())->full_scale().volts;
    api::Audio audio{analog_rate.hertz, to_public(analog_step * begin)};
    audio.samples.reserve(end - begin);
    const auto hear = [&](std::int64_t first, std::span<const float> samples) {
        // The first two samples may have been computed at power-on, before anyone could listen.
        for (auto next = begin + std::ssize(audio.samples); next < std::min(end, first + std::ssize(samples)); ++next) {
            audio.samples.push_back(static_cast<float>(samples[std::max(next, first) - first] / full_scale));
        }
    };
    live.replay([&](Session& session) { return speaker_in(session)->played.subscribe(hear); }, window.until,
                [&](Session& session) { speaker_in(session)->catch_up(); });
    return audio;
}

}  // namespace

namespace api {

std::vector<Finding> Board::findings() const {
    return impl().use([](LiveBoard& live) { return to_public(live.result().findings); });
}

Result Board::result() const {
    return impl().use([](LiveBoard& live) { return to_public(live.result()); });
}

std::vector<Trace> Board::trace(std::string_view nets, Time from, Time until) const {
    return impl().use([&](LiveBoard& live) {
        const PastWindow window(live, from, until);
        std::vector<Trace> traces;
        TraceCollector* collector = nullptr;
        const auto attach = [&](Session& session) {
            auto made = std::make_shared<TraceCollector>(session.board(), nets, window, traces);
            collector = made.get();
            return made;
        };
        live.replay(attach, window.until, [&](Session&) { collector->finish(); });
        return traces;
    });
}

Audio Board::audio(std::string_view speaker, Time from, Time until) const {
    return impl().use([&](LiveBoard& live) { return sound_of(live, speaker, {live, from, until}); });
}

std::vector<std::filesystem::path> Board::write_files(const std::filesystem::path& folder) const {
    return impl().use([&](LiveBoard& live) {
        RunResult& result = live.result();
        OutputGroup together;
        RunFiles* files = nullptr;
        const auto attach = [&](Session& session) {
            auto made = std::make_shared<RunFiles>(session, folder);
            files = made.get();
            return made;
        };
        result.files = live.replay(attach, boardtwin::Time::never(), [&](Session&) { files->finish(); }).files;
        write_html_report(live.scenario(), result, folder);
        if (result.status == boardtwin::Status::error) impl_->caller.forget_part_error();
        std::vector<std::filesystem::path> paths(result.files.begin(), result.files.end());
        paths.push_back(write_json_file(result, folder));
        together.commit();
        return paths;
    });
}

}  // namespace api
}  // namespace boardtwin
