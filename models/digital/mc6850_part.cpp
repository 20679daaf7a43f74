#include <algorithm>
#include <array>

#include "models/catalogue.hpp"
#include "models/digital/mc6850.hpp"
#include "sim/bus/port.hpp"
#include "sim/edge_counter.hpp"

namespace boardtwin {
namespace {

/// CS0, CS1, CS2, E, R/W.
std::uint64_t select(std::uint64_t in) {
    if ((in & 0b1111) != 0b1011) return Access::none;
    return (in & 0b10000) != 0 ? Access::read : Access::write;
}

class Mc6850Part : public Part {
public:
    explicit Mc6850Part(const PartContext& context)
        : Part(context),
          rxd_(pin("RXD")),
          txd_(pin("TXD")),
          rts_(pin("RTS")),
          irq_(pin("IRQ")),
          port_(*this,
                {.control = pins("CS0 CS1 CS2 E RW"),
                 .select = select,
                 .address = pins("RS"),
                 .data = pins("D0..D7"),
                 .peek = [this](std::uint32_t rs) { return chip_.peek(rs != 0); },
                 .after_read = [this](std::uint32_t rs) { finish_read(rs != 0); },
                 .write = [this](std::uint32_t rs, std::uint8_t data) { write(rs != 0, data); },
                 .frozen = [this](std::uint32_t rs, int bit) { return frozen(rs != 0, bit); },
                 .ignores = [this](std::uint32_t rs, auto data) { return !data && chip_.ignores_read(rs != 0); }}),
          transmit_clock_(pin("TXCLK"), Edge::falling, [this] { transmit_bit(); }),
          receive_clock_(pin("RXCLK"), Edge::rising, [this] { receive_bit(); }),
          line_(circuit(), [this] { look_for_start_bit(); }),
          modem_(circuit(), [this] { follow_modem(); }) {
        line_.watch(rxd_.net());
        modem_.watch(pins("CTS DCD"));
    }

private:
    void power_on() override {
        chip_ = {};
        modem_.trigger();
    }
    void power_off() override { power_on(); }

    void follow_modem() {
        chip_.set_modem_inputs(pin("CTS").high(), pin("DCD").high());
        look_for_start_bit();
        update_outputs();
    }

    void finish_read(bool rs) {
        chip_.finish_read(rs);
        if (rs) update_outputs();
    }

    void write(bool rs, std::uint8_t data) {
        // The transmitter's divider runs freely from the end of reset, so a character waits up to one bit to start.
        if (chip_.in_reset()) bit_boundary_ = transmit_clock_.count();
        tell(chip_.write(rs, data));
        clocks_at_write_ = transmit_clock_.count();
        await_bit_boundary();
        if (!rs) look_for_start_bit();
        update_outputs();
    }

    void await_bit_boundary() {
        if (!chip_.transmitting()) return transmit_clock_.cancel();
        if (transmit_clock_.armed()) return;
        bit_boundary_ += ((transmit_clock_.count() - bit_boundary_) / chip_.divisor() + 1) * chip_.divisor();
        transmit_clock_.alarm_at(bit_boundary_);
    }

    void transmit_bit() {
        chip_.transmit_bit();
        await_bit_boundary();
        update_outputs();
    }

    /// A start bit must stay low for half a bit; a shorter one is dropped.
    void look_for_start_bit() {
        if (chip_.receiving()) return;
        if (!chip_.can_receive() || rxd_.high()) return receive_clock_.cancel();
        if (!receive_clock_.armed()) receive_clock_.alarm_at(receive_clock_.count() + std::max(1, chip_.divisor() / 2));
    }

    void receive_bit() {
        tell(chip_.receive_bit(rxd_.high()));
        if (chip_.receiving()) return receive_clock_.alarm_at(receive_clock_.count() + chip_.divisor());
        look_for_start_bit();
        update_outputs();
    }

    void update_outputs() {
        txd_.drive(chip_.txd());
        rts_.drive(chip_.rts());
        irq_.drive(chip_.irq());
        port_.refresh();
    }

    /// Whether nothing on the board can move the input.
    static bool is_tied(const Pin& input) {
        const auto& others = input.net().pins();
        const bool stuck = std::any_of(others.begin(), others.end(), [](const Pin* pin) {
            return pin->strength() == Strength::overriding && pin->driven() != Level::floating;
        });
        // A net that bears the pin's own name has a threshold behind it, if anything.
        const bool own_net = input.net().name() == input.name() && input.net().joined().empty();
        return stuck || std::all_of(others.begin(), others.end(), [&](const Pin* pin) {
                   return pin->spec().kind == PinKind::input || pin->part() == "supply" ||
                          (pin->strength() == Strength::pull && !own_net);
               });
    }

    std::optional<FrozenBit> frozen(bool rs, int bit) const {
        using Status = Mc6850::Status;
        static constexpr std::array names{"RDRF", "TDRE", "DCD", "CTS", "FE", "OVRN", "PE", "IRQ"};
        const auto because = [&](const std::string& reason, const Pin* input = nullptr) {
            return FrozenBit{rs ? "the received data" : names[bit], name() + reason, input};
        };
        const unsigned mask = rs ? Status::rdrf : 1U << bit;
        const Pin& cts = pin("CTS");
        const Pin& dcd = pin("DCD");
        if (mask == Status::cts || mask == Status::dcd) {
            const Pin& input = mask == Status::cts ? cts : dcd;
            return is_tied(input) ? std::optional(because(" only copies its pin into that bit", &input)) : std::nullopt;
        }
        if (chip_.in_reset()) {
            return because(chip_.was_ever_reset() ? " is still in master reset: no control word has followed the $03"
                                                  : " has had no master reset ($03), and does nothing until it has");
        }
        if (mask == Status::irq) {
            if (chip_.interrupts_enabled()) return std::nullopt;
            return because(" has both of its interrupts turned off");
        }
        if (mask == Status::tdre) {
            if (cts.high() && is_tied(cts)) return because(" keeps TDRE at 0 while CTS is high", &cts);
            if (cts.high()) return std::nullopt;
            if ((chip_.peek(false) & Status::tdre) != 0) return because(" has nothing to send, so TDRE stays 1");
            if (transmit_clock_.clock() || transmit_clock_.count() != clocks_at_write_) return std::nullopt;
            return because(" cannot send: it has no clock on TXCLK", &pin("TXCLK"));
        }
        if (dcd.high() && is_tied(dcd)) return because(" receives nothing while DCD is high", &dcd);
        if (!receive_clock_.clock() && receive_clock_.count() <= 1) {
            return because(" cannot receive: it has no clock on RXCLK", &pin("RXCLK"));
        }
        if (is_tied(rxd_) && !chip_.receiving()) return because(" has nothing on RXD that could send to it", &rxd_);
        return std::nullopt;
    }

    void tell(Mc6850::Mishap mishap) const {
        const auto warn = [this](FindingKind kind, const char* what) {
            findings().report({kind, Severity::warning, name() + what, name() + what});
        };
        switch (mishap) {
            case Mc6850::Mishap::none: return;
            case Mc6850::Mishap::never_reset:
                return warn(FindingKind::chip_misuse, " ignores a write, as it has had no master reset ($03)");
            case Mc6850::Mishap::data_in_reset:
                return warn(FindingKind::chip_misuse, " loses a byte that is written while it is in master reset");
            case Mc6850::Mishap::reset_while_sending:
                return warn(FindingKind::chip_misuse, " gets a master reset before it has sent its last byte");
            case Mc6850::Mishap::data_overwritten:
                return warn(FindingKind::overrun, " loses a byte: another is written while TDRE is 0");
            case Mc6850::Mishap::overrun:
                return warn(FindingKind::overrun, " loses a byte: it arrives before the last one was read");
        }
    }

    Mc6850 chip_;
    Pin &rxd_, &txd_, &rts_, &irq_;
    BusPort port_;
    EdgeCounter transmit_clock_;
    EdgeCounter receive_clock_;
    Listener line_;
    Listener modem_;
    std::int64_t bit_boundary_ = 0;
    std::int64_t clocks_at_write_ = 0;
};

}  // namespace

void add_mc6850(PartRegistry& registry) {
    PartType type{
        .summary = "ACIA (serial port), bit by bit",
        .not_modelled =
            "bus timing limits; a change of word length within a character; the receive clock's sampling of DCD",
        .pins = {{"CS0 CS1 CS2 RS RW E RXD RXCLK TXCLK CTS DCD", PinKind::input, Family::nmos},
                 {"D0..D7", PinKind::bidirectional, Family::nmos},
                 {"TXD RTS", PinKind::output, Family::nmos},
                 {"IRQ", PinKind::open_drain, Family::nmos}},
        .registers = {{"status", 0, "read", "IRQ PE OVRN FE CTS DCD TDRE RDRF"},
                      {"control", 0, "write", "receive interrupt, RTS and break, word format, divisor"},
                      {"receive data", 1, "read", "the last character"},
                      {"transmit data", 1, "write", "the next character"}},
        .make = maker<Mc6850Part>()};
    const auto add_grade = [&](const std::string& number, double fastest_e, double fastest_data_clock) {
        type.name = "MC" + number;
        type.aliases = {number};
        type.limits = {{Rating::slowest_clock, "E", {100e3}},
                       {Rating::fastest_clock, "E", {fastest_e}},
                       {Rating::fastest_clock, "RXCLK TXCLK", {fastest_data_clock}}};
        registry.add(type);
    };
    add_grade("6850", 1e6, 800e3);
    add_grade("68A50", 1.5e6, 1e6);
    add_grade("68B50", 2e6, 1.5e6);
}

}  // namespace boardtwin
