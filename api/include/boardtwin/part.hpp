// Public. A part of your own. This header needs no library, so a plug-in links nothing.
//
// A part is made afresh for each replay of a run. It must do the same each time: its state belongs in the object, and
// its noise comes from Socket::seed().
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "boardtwin/base.hpp"

namespace boardtwin::api {

/// One pin of a part, or up to 64 that carry a number, the lowest bit first.
class Pins {
public:
    /// A floating pin reads 1.
    virtual std::uint64_t read() const = 0;
    /// The nets follow once the part's function has returned. An open-drain pin that is driven high lets go.
    virtual void drive(std::uint64_t value) = 0;
    virtual void release() = 0;

    // These are for a single pin.
    virtual Level level() const = 0;
    virtual double voltage() const = 0;
    /// An analog output holds this until the next call.
    virtual void drive_voltage(double volts) = 0;

protected:
    ~Pins() = default;
};

class Timer {
public:
    /// Replaces any earlier request.
    virtual void after(Time delay) = 0;
    virtual void cancel() = 0;

protected:
    ~Timer() = default;
};

/// Puts a part on a CPU's bus as registers of one byte each. The wiring of its pins decides their addresses.
struct Registers {
    std::string read_when{};   ///< The levels that select it, such as "CS=0 RW=1". Empty if it cannot be read.
    std::string write_when{};  ///< It takes the byte as this ends. Empty if it cannot be written.
    std::string address{};     ///< Pins, such as "A0..A1". Empty for a single register.
    std::string data{};        ///< Eight pins.

    /// Must change nothing: debuggers and monitors call it too.
    std::function<std::uint8_t(std::uint32_t address)> read{};
    std::function<void(std::uint32_t address, std::uint8_t value)> write{};
    /// Optional. What the CPU's read sets off, such as clearing a flag.
    std::function<void(std::uint32_t address)> after_read{};
};

/// A part's place on the board. It outlives the part, as do the pins and timers that it gives.
class Socket {
public:
    /// The part's name on the board.
    virtual const std::string& name() const = 0;
    virtual Time now() const = 0;
    /// Depends on the run's seed and this part's name.
    virtual std::uint64_t seed() const = 0;
    /// A parameter's value in base units; and the word that a choice has.
    virtual double number(std::string_view parameter) const = 0;
    virtual std::string choice(std::string_view parameter) const = 0;
    /// "CS", "D0..D7" or "A B C".
    virtual Pins& pins(std::string_view names) = 0;
    /// A finding of a kind such as "chip-misuse". A fatal one is a lockup.
    virtual void report(std::string_view kind, Severity severity, const std::string& message) = 0;

    // These are for while the part is being made. Without power no action is called, and timers are cancelled.

    /// Calls `action` after each change of any of these pins: each edge of a clock too, and each new analog sample.
    virtual void watch(std::string_view pins, std::function<void()> action) = 0;
    virtual Timer& timer(std::function<void()> action) = 0;
    virtual void serve(Registers registers) = 0;

protected:
    ~Socket() = default;
};

class Part {
public:
    virtual ~Part() = default;

    /// Before the first power_on(), and after each change of a parameter.
    virtual void configure() {}
    /// At time 0, and after each power cycle.
    virtual void power_on() {}
    /// The pins have already let go.
    virtual void power_off() {}
};

enum class PinKind : std::uint8_t { input, output, tri_state, open_drain, bidirectional, analog_in, analog_out };

struct PinDeclaration {
    std::string names;  ///< As Socket::pins() takes them.
    PinKind kind = PinKind::input;
    std::string family = "hc";  ///< Of a logic pin, for its levels and for `check`: ls, hc, cmos or nmos.
};

struct ParameterDeclaration {
    std::string name;
    std::string initial;  ///< As a board file would write it, such as "10ms".
    std::string unit{};   ///< s, Hz, V, A, ohm, F or H; "integer"; or empty for a plain number or a choice.
    double least = std::numeric_limits<double>::lowest();
    double most = std::numeric_limits<double>::max();
    std::vector<std::string> choices{};  ///< If there are any, the value is one of these words.
    std::string summary{};
};

struct PartType {
    std::string name;  ///< What a board file gives as `type`.
    std::string summary{};
    std::vector<PinDeclaration> pins{};
    std::vector<ParameterDeclaration> parameters{};
    std::function<std::unique_ptr<Part>(Socket&)> make{};
};

}  // namespace boardtwin::api

/// A plug-in for `boardtwin --plugin FILE` defines this function, and adds its types to `types`:
///
///     BOARDTWIN_PLUGIN(types) { types.push_back(my_type()); }
///
/// The number in the name changes with the layout of anything in this header, so that an older plug-in is refused.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a parameter.
#define BOARDTWIN_PLUGIN(types) \
    extern "C" BOARDTWIN_PUBLIC void boardtwin_plugin_1(std::vector<boardtwin::api::PartType>& types)
// NOLINTEND(bugprone-macro-parentheses)
