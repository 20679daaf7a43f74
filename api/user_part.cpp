#include "api/user_part.hpp"

#include <fmt/format.h>

#include <deque>
#include <map>
#include <utility>

#include "api/convert.hpp"
#include "api/user_pins.hpp"
#include "api/user_registers.hpp"
#include "formats/text.hpp"
#include "harness/net_probe.hpp"
#include "harness/scenario/scenario.hpp"

namespace boardtwin {
namespace {

class UserTimer final : public api::Timer {
public:
    UserTimer(Kernel& kernel, std::function<void()> action) : kernel_(kernel), timer_(kernel, std::move(action)) {}

    void after(api::Time delay) override {
        constexpr int most_at_one_instant = 100'000;
        if (std::exchange(last_set_, kernel_.now()) != kernel_.now()) without_delay_ = 0;
        if (delay == api::Time{} && ++without_delay_ > most_at_one_instant) {
            throw api::InputError("a timer keeps firing with no delay, so time cannot pass");
        }
        timer_.after(with_public_errors([&] { return checked_time(delay); }));
    }
    void cancel() override { timer_.cancel(); }

private:
    Kernel& kernel_;
    boardtwin::Timer timer_;
    Time last_set_;
    int without_delay_ = 0;
};

/// Nets, with what they carried at the last look.
struct WatchedNets {
    Nets nets;
    std::vector<double> seen;

    bool changed(Time now) {
        bool any = false;
        for (std::size_t i = 0; i < nets.size(); ++i) {
            const double state = nets[i]->analog() != nullptr ? nets[i]->value(now) : logic_state(*nets[i]);
            any = std::exchange(seen[i], state) != state || any;
        }
        return any;
    }
};

class UserSocket final : public api::Socket {
public:
    UserSocket(Part& part, std::function<void()> on_throw) : part_(part), on_throw_(std::move(on_throw)) {
        for (Pin* pin : part.pins()) {
            if (pin->spec().kind == PinKind::analog_out) outputs_.try_emplace(pin, part, pin->net());
        }
    }

    const std::string& name() const override { return part_.name(); }
    api::Time now() const override { return to_public(part_.now()); }
    std::uint64_t seed() const override { return part_.make_noise()(); }
    double number(std::string_view parameter) const override { return declared(parameter, false).number(parameter); }
    std::string choice(std::string_view parameter) const override { return declared(parameter, true).text(parameter); }

    api::Pins& pins(std::string_view names) override {
        const auto add = [&] { return pins_.try_emplace(std::string(names), part_, names, outputs_).first; };
        return with_public_errors(add)->second;
    }

    void report(std::string_view kind, api::Severity severity, const std::string& message) override {
        const Node name{Node::Kind::scalar, {part_.type().name}, "", std::string(kind)};
        part_.report(with_public_errors([&] { return parse_finding_kind(name); }), static_cast<Severity>(severity),
                     message);
    }

    void watch(std::string_view names, std::function<void()> action) override {
        require_making("watch");
        pins(names);  // Refuses bad names.
        WatchedNets& watched = watched_.emplace_back();
        for (const Pin* pin : declared_pins_of(part_, names)) watched.nets.push_back(&pin->net());
        watched.seen.resize(watched.nets.size());
        probes_.emplace_back(watched.nets, [this, &watched, action = std::move(action)] {
            if (on_ && watched.changed(part_.now())) act(action);
        });
    }

    api::Timer& timer(std::function<void()> action) override {
        require_making("timer");
        return timers_.emplace_back(part_.kernel(), [this, action = std::move(action)] {
            if (on_) act(action);
        });
    }

    void serve(api::Registers given) override {
        require_making("serve");
        PortSpec port = with_public_errors([&] { return port_for(part_, given); });
        if (given.read) {
            port.peek = [this, read = given.read](std::uint32_t at) { return guarded([&] { return read(at); }); };
        }
        if (given.after_read) {
            port.after_read = [this, after = given.after_read](std::uint32_t at) { act([&] { after(at); }); };
        }
        port.write = [this, write = given.write](std::uint32_t at, std::uint8_t byte) {
            act([&] { write(at, byte); });
        };
        ports_.emplace_back(part_, std::move(port));
    }

    /// Calls into the user's code.
    template <typename Action>
    std::invoke_result_t<Action> guarded(const Action& action) const {
        try {
            return action();
        } catch (const std::exception& error) {
            blame(error.what());
        } catch (...) {
            blame("an exception");
        }
    }
    /// The same, for what may change the registers.
    void act(const std::function<void()>& action) {
        guarded(action);
        for (BusPort& port : ports_) port.refresh();
    }

    void end_making() { making_ = false; }
    void switch_power(bool on) {
        on_ = on;
        for (auto& entry : outputs_) entry.second.show();
        for (WatchedNets& watched : watched_) watched.changed(part_.now());
        if (on) return;
        for (UserTimer& each : timers_) each.cancel();
    }

private:
    [[noreturn]] void blame(std::string_view what) const {
        if (on_throw_) on_throw_();
        throw InputError({part_.type().name},
                         fmt::format("at {}, {} threw: {}", format_time(part_.now()), part_.name(), what),
                         "this comes from the part's own code");
    }

    void require_making(const char* function) const {
        if (!making_) throw api::InputError(fmt::format("{}() is only for while the part is being made", function));
    }

    const Parameters& declared(std::string_view parameter, bool as_choice) const {
        for (const ParameterSpec& spec : part_.type().parameters) {
            if (spec.name == parameter && spec.choices.empty() != as_choice) return part_.parameters();
        }
        throw api::InputError(fmt::format("{} declares no {} called {}", part_.type().name,
                                          as_choice ? "choice" : "number", excerpt(parameter)));
    }

    Part& part_;
    std::function<void()> on_throw_;
    HeldVoltages outputs_;
    std::map<std::string, UserPins> pins_;
    std::deque<WatchedNets> watched_;
    std::deque<NetProbe> probes_;
    std::deque<UserTimer> timers_;
    std::deque<BusPort> ports_;
    bool making_ = true;
    bool on_ = false;
};

class UserPart : public Part {
public:
    UserPart(const PartContext& context, const decltype(api::PartType::make)& make, std::function<void()> on_throw)
        : Part(context),
          socket_(*this, std::move(on_throw)),
          starter_(circuit(), [this] { start(); }),
          model_(socket_.guarded([&] { return make(socket_); })) {
        if (!model_) throw InputError({type().name}, "its `make` gave no part", "return a new one each time");
        socket_.end_making();
    }

private:
    void configure() override {
        socket_.act([&] { model_->configure(); });
    }
    /// The part starts once its inputs have settled, so that it can read them and sees no false edge.
    void power_on() override { starter_.trigger(); }
    void start() {
        if (!powered()) return;
        socket_.switch_power(true);
        socket_.act([&] { model_->power_on(); });
    }
    void power_off() override {
        socket_.switch_power(false);
        socket_.act([&] { model_->power_off(); });
    }

    UserSocket socket_;
    Listener starter_;
    std::unique_ptr<api::Part> model_;
};

}  // namespace

std::unique_ptr<Part> make_user_part(const PartContext& context, const decltype(api::PartType::make)& make,
                                     const std::function<void()>& on_throw) {
    return std::make_unique<UserPart>(context, make, on_throw);
}

}  // namespace boardtwin
