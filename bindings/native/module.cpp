// boardtwin._native: the public C++ API, call for call. Times come in as picoseconds. _native.pyi has the types.
#include "bindings/native/parts.hpp"
#include "bindings/native/values.hpp"
#include "boardtwin/board.hpp"

namespace boardtwin::python {
namespace {

/// What Python passes for a parameter of this type.
template <typename Type>
struct Passed {
    using As = Type;
};
template <>
struct Passed<api::Time> {
    using As = std::int64_t;
};
template <>
struct Passed<std::filesystem::path> {
    using As = std::string;
};
template <typename Type>
using PassedAs = typename Passed<std::remove_cvref_t<Type>>::As;

template <typename Function>
py::object call(const Function& function) {
    if constexpr (std::is_void_v<decltype(function())>) {
        outside(function);
        return py::none();
    } else {
        return to_python(outside(function));
    }
}

template <typename... Parameters>
auto forward_to(auto member) {
    return [member](api::Board& board, const PassedAs<Parameters>&... arguments) {
        return call([&] { return (board.*member)(std::remove_cvref_t<Parameters>(arguments)...); });
    };
}
template <typename Result, typename... Parameters>
auto method(Result (api::Board::*member)(Parameters...)) {
    return forward_to<Parameters...>(member);
}
template <typename Result, typename... Parameters>
auto method(Result (api::Board::*member)(Parameters...) const) {
    return forward_to<Parameters...>(member);
}

template <typename Number>
std::span<const Number> numbers_in(std::string_view bytes) {
    return {reinterpret_cast<const Number*>(bytes.data()), bytes.size() / sizeof(Number)};
}

api::Options options_from(const py::dict& given) {
    api::Options options;
    const auto take = [&]<typename Field>(const char* key, Field& field) {
        if (given.contains(key)) field = given[key].cast<PassedAs<Field>>();
    };
    take("name", options.name);
    take("firmware", options.firmware);
    take("odd", options.odd);
    take("base", options.base);
    take("symbols", options.symbols);
    take("set", options.set);
    take("seed", options.seed);
    take("fill", options.fill);
    take("fidelity", options.fidelity);
    take("allow", options.allow);
    take("faults", options.faults);
    take("emulator", options.emulator);
    take("trace", options.trace);
    take("observe", options.observe);
    take("bench", options.bench);
    take("record", options.record);
    take("replay", options.replay);
    for (const py::handle declaration : given["parts"]) options.parts.push_back(part_type(declaration));
    options.progress = [poll = hold(given["poll"])](api::Time) { attend(poll); };
    return options;
}

struct DeleteOutside {
    void operator()(const api::Board* board) const {
        if (!dismissed()) outside([&] { delete board; });
    }
};
using OwnedBoard = std::unique_ptr<api::Board, DeleteOutside>;

OwnedBoard open_board(const std::string& board, const py::dict& given) {
    const api::Options options = options_from(given);
    return OwnedBoard(outside([&] { return new api::Board(board, options); }));
}

py::object run_file(const std::string& file, const py::dict& given, const std::string& out) {
    const api::Options options = options_from(given);
    return call([&] { return api::run_scenario(file, options, out); });
}

py::object poll_until(api::Board& board, const py::object& done, std::int64_t within, std::int64_t every) {
    const auto ask = [&] { return inside([&] { return static_cast<bool>(py::bool_(done())); }); };
    return call([&] { return board.run_until(ask, api::Time(within), api::Time(every)); });
}

void bind_board(py::module_& module) {
    using api::Board;
    using Bytes = std::string_view;
    py::class_<Board, OwnedBoard>(module, "Board")
        .def(py::init(&open_board))
        .def("step", method(&Board::step))
        .def("run_for", method(&Board::run_for))
        .def("run_until", method<bool, std::string_view, api::Time>(&Board::run_until))
        .def("poll_until", &poll_until)
        .def("play",
             [](Board& board, Bytes samples, int rate, std::string_view into) {
                 outside([&] { board.play(numbers_in<float>(samples), rate, into); });
             })
        .def("write", [](Board& board, std::string_view address,
                         Bytes bytes) { outside([&] { board.write(address, numbers_in<std::uint8_t>(bytes)); }); })
        .def("send", method(&Board::send))
        .def("force", method(&Board::force))
        .def("now", method(&Board::now))
        .def("level", method(&Board::level))
        .def("value", method(&Board::value))
        .def("voltage", method(&Board::voltage))
        .def("read", method(&Board::read))
        .def("big_endian", method(&Board::big_endian))
        .def("registers", method(&Board::registers))
        .def("symbols", method(&Board::symbols))
        .def("nets", method(&Board::nets))
        .def("parts", method(&Board::parts))
        .def("received", method(&Board::received))
        .def("midi", method(&Board::midi))
        .def("findings", method(&Board::findings))
        .def("result", method(&Board::result))
        .def("trace", method(&Board::trace))
        .def("audio", method(&Board::audio))
        .def("write_files", method(&Board::write_files))
        .def("close", method(&Board::close));
}

}  // namespace

// NOLINTNEXTLINE: pybind11's macro.
PYBIND11_MODULE(_native, module) {
    py::register_local_exception_translator(&translate);
    bind_board(module);
    bind_socket(module);
    module.def("run_scenario", &run_file);
    module.def("find_scenarios",
               [](const std::string& path) { return call([&] { return api::find_scenarios(path); }); });
    module.def("boards", [] { return call(api::boards); });
    module.def("parse_time", [](std::string_view text) { return api::parse_time(text).count(); });
    module.def("version", &api::version);
    module.def("dismiss_other_threads", &dismiss_other_threads);
}

}  // namespace boardtwin::python
