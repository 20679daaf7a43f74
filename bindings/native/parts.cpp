#include "bindings/native/parts.hpp"

#include <atomic>

#include "bindings/native/values.hpp"

namespace boardtwin::python {
namespace {

class Seat;
thread_local const Seat* acting = nullptr;

/// A part's socket as Python holds it, which may be for longer than the board lives, and in any thread. So it works
/// only while the board is calling that part. Pins and timers go by number for the same reason.
class Seat : public std::enable_shared_from_this<Seat> {
public:
    explicit Seat(api::Socket& socket) : socket_(&socket) {}

    api::Socket& socket() const {
        if (acting != this) throw api::Error("a part can use its pins and timers only while its board is calling it");
        return *socket_;
    }
    bool in_use() const { return in_use_; }
    void leave() { in_use_ = false; }
    api::Pins& pins(std::size_t number) const { return socket(), *pins_.at(number); }
    api::Timer& timer(std::size_t number) const { return socket(), *timers_.at(number); }

    std::size_t add_pins(const std::string& names) {
        pins_.push_back(&socket().pins(names));
        return pins_.size() - 1;
    }
    std::size_t add_timer(const py::object& action) {
        timers_.push_back(&socket().timer(callback<void>(action)));
        return timers_.size() - 1;
    }

    /// Empty for None.
    template <typename Result, typename... Arguments>
    std::function<Result(Arguments...)> callback(const py::object& function) {
        if (function.is_none()) return {};
        return [seat = shared_from_this(), held = hold(function)](Arguments... arguments) {
            return seat->act([&] { return (*held)(arguments...).template cast<Result>(); });
        };
    }

    template <typename Function>
    auto act(const Function& function) const {
        struct Turn {
            const Seat* before;
            ~Turn() { acting = before; }
        } const turn{std::exchange(acting, this)};
        return inside(function);
    }

private:
    api::Socket* socket_;
    std::atomic<bool> in_use_ = true;
    std::vector<api::Pins*> pins_;
    std::vector<api::Timer*> timers_;
};

class PythonPart : public api::Part {
public:
    PythonPart(Seat& seat, const py::object& part)
        : seat_(seat),
          configure_(seat.callback<void>(part.attr("_configure"))),
          power_on_(seat.callback<void>(part.attr("power_on"))),
          power_off_(seat.callback<void>(part.attr("power_off"))) {}
    ~PythonPart() override { seat_.leave(); }

    void configure() override { configure_(); }
    void power_on() override { power_on_(); }
    void power_off() override { power_off_(); }

private:
    Seat& seat_;  // The callbacks keep it.
    std::function<void()> configure_, power_on_, power_off_;
};

void serve(Seat& seat, const std::string& read_when, const std::string& write_when, const std::string& address,
           const std::string& data, const py::object& read, const py::object& write, const py::object& after_read) {
    seat.socket().serve({read_when, write_when, address, data, seat.callback<std::uint8_t, std::uint32_t>(read),
                         seat.callback<void, std::uint32_t, std::uint8_t>(write),
                         seat.callback<void, std::uint32_t>(after_read)});
}

std::string text_of(py::handle object, const char* name) { return object.attr(name).cast<std::string>(); }

}  // namespace

void bind_socket(py::module_& module) {
    using Text = const std::string&;
    py::class_<Seat, std::shared_ptr<Seat>>(module, "Socket")
        .def("in_use", &Seat::in_use)
        .def("name", [](Seat& seat) { return to_python(seat.socket().name()); })
        .def("now", [](Seat& seat) { return to_python(seat.socket().now()); })
        .def("seed", [](Seat& seat) { return seat.socket().seed(); })
        .def("number", [](Seat& seat, Text name) { return seat.socket().number(name); })
        .def("choice", [](Seat& seat, Text name) { return seat.socket().choice(name); })
        .def("report", [](Seat& seat, Text kind, std::uint8_t severity,
                          Text message) { seat.socket().report(kind, api::Severity{severity}, message); })
        .def("watch", [](Seat& seat, Text pins,
                         const py::object& action) { seat.socket().watch(pins, seat.callback<void>(action)); })
        .def("serve", &serve)
        .def("add_pins", &Seat::add_pins)
        .def("read", [](Seat& seat, std::size_t pins) { return seat.pins(pins).read(); })
        .def("level", [](Seat& seat, std::size_t pins) { return to_python(seat.pins(pins).level()); })
        .def("voltage", [](Seat& seat, std::size_t pins) { return seat.pins(pins).voltage(); })
        .def("drive", [](Seat& seat, std::size_t pins, std::uint64_t value) { seat.pins(pins).drive(value); })
        .def("drive_voltage", [](Seat& seat, std::size_t pins, double volts) { seat.pins(pins).drive_voltage(volts); })
        .def("release", [](Seat& seat, std::size_t pins) { seat.pins(pins).release(); })
        .def("add_timer", &Seat::add_timer)
        .def("after", [](Seat& seat, std::size_t timer, std::int64_t ps) { seat.timer(timer).after(api::Time(ps)); })
        .def("cancel", [](Seat& seat, std::size_t timer) { seat.timer(timer).cancel(); });
}

api::PartType part_type(py::handle declaration) {
    api::PartType type{text_of(declaration, "name"), text_of(declaration, "summary")};
    for (const py::handle pins : declaration.attr("pins")) {
        type.pins.push_back(
            {text_of(pins, "names"), api::PinKind{pins.attr("_kind").cast<std::uint8_t>()}, text_of(pins, "family")});
    }
    for (const py::handle parameter : declaration.attr("parameters")) {
        type.parameters.push_back({text_of(parameter, "name"), text_of(parameter, "initial"),
                                   text_of(parameter, "unit"), parameter.attr("least").cast<double>(),
                                   parameter.attr("most").cast<double>(),
                                   parameter.attr("choices").cast<std::vector<std::string>>()});
    }
    type.make = [make = hold(declaration.attr("make"))](api::Socket& socket) {
        const auto seat = std::make_shared<Seat>(socket);
        return seat->act([&] { return std::make_unique<PythonPart>(*seat, (*make)(seat)); });
    };
    return type;
}

}  // namespace boardtwin::python
