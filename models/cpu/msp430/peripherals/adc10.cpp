#include "models/cpu/msp430/peripherals/adc10.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace boardtwin::msp430 {
namespace {

constexpr unsigned adc10sc = 1, enc = 2, adc10ifg = 4, adc10ie = 8, adc10on = 0x10, refon = 0x20, ref2_5v = 0x40;
constexpr unsigned msc = 0x80, refout = 0x200;
constexpr unsigned adc10busy = 1, sequence = 2, repeat = 4, issh = 0x100, adc10df = 0x200;
constexpr unsigned adc10b1 = 2, adc10ct = 4, adc10tb = 8;
constexpr unsigned veref_minus_pin = 3, veref_plus_pin = 4;

}  // namespace

unsigned Adc10::quantise(double fraction) { return std::lround(1023 * std::clamp(fraction, 0.0, 1.0)); }

unsigned Adc10::peek(std::uint16_t address) const {
    switch (address) {
        case dtc0: return state_.transfer_control;
        case dtc1: return state_.block_size;
        case ae0: return state_.enabled_pins;
        case ctl0: return state_.control0;
        case ctl1: return state_.control1 | (state_.phase != Phase::idle || state_.in_sequence ? adc10busy : 0);
        case mem: return state_.result;
        default: return state_.start_address;
    }
}

void Adc10::write(std::uint16_t address, unsigned value) {
    switch (address) {
        case dtc0: state_.transfer_control = (state_.transfer_control & adc10b1) | (value & 0x0D); break;
        case dtc1:
            state_.block_size = value;
            state_.transferred.reset();
            break;
        case ae0: state_.enabled_pins = value; break;
        case ctl0: write_control0(value); break;
        case ctl1: {
            const unsigned open = has(state_.control0, enc) ? sequence | repeat : ~adc10busy;
            state_.control1 = (state_.control1 & ~open) | (value & open);
            break;
        }
        case sa:
            state_.start_address = value & ~1U;
            if (state_.block_size != 0) state_.transferred = 0;
            break;
        default: break;
    }
}

void Adc10::write_control0(unsigned value) {
    const bool was_enabled = has(state_.control0, enc);
    const unsigned open = was_enabled ? adc10sc | enc | adc10ifg | adc10ie : 0xFFFF;
    state_.control0 = (state_.control0 & ~open) | (value & open);
    if (has(state_.control0, refout)) surroundings_.not_modelled("the ADC10's reference output");
    if (!has(state_.control0, adc10on)) return stop();
    if (!has(value, enc)) {
        // A sequence that is under way runs to its end.
        if (!has(state_.control1, sequence | repeat) || state_.phase == Phase::idle) stop();
        return;
    }
    state_.armed = state_.armed || !was_enabled;
    if (!has(value, adc10sc) || trigger()) return;
    state_.control0 &= ~adc10sc;
    if (state_.phase == Phase::idle) start(seen_ + 1);
}

std::optional<std::size_t> Adc10::trigger() const {
    static constexpr std::array<std::optional<std::size_t>, 4> outputs{std::nullopt, 1, 0, 2};
    return outputs[state_.control1 >> 10 & 3];
}

void Adc10::set_trigger(bool level) {
    level = level != has(state_.control1, issh);
    const bool rises = !std::exchange(state_.trigger, level) && level;
    if (rises && state_.armed && has(state_.control0, enc) && state_.phase == Phase::idle) start(seen_ + 1);
}

void Adc10::stop() {
    state_.phase = Phase::idle;
    state_.due = mcu::no_cycle;
    state_.in_sequence = state_.armed = false;
}

void Adc10::start(std::int64_t tick) {
    static constexpr std::array sample_times{4, 8, 16, 64};
    if (!state_.in_sequence) state_.channel = state_.control1 >> 12;
    state_.phase = Phase::sampling;
    state_.due = tick + sample_times[state_.control0 >> 11 & 3];
}

void Adc10::follow(const Clocks& clocks, Time now) {
    const std::array<const Clock*, 4> sources{&oscillator_, clocks.aclk, clocks.mclk, clocks.smclk};
    ticks_.follow(state_.phase != Phase::idle ? sources[state_.control1 >> 3 & 3] : nullptr,
                  (state_.control1 >> 5 & 7) + 1, now);
}

std::optional<Adc10::Transfer> Adc10::catch_up(Time now) {
    seen_ = ticks_.cycle_at(now);
    while (state_.due <= seen_) {
        if (state_.phase == Phase::sampling) {
            sample();
        } else {
            finish();
            if (state_.transferred) return transfer(*state_.transferred);
        }
    }
    return std::nullopt;
}

double Adc10::input_volts() const {
    switch (state_.channel) {
        case 8: return surroundings_.pin_voltage(veref_plus_pin).volts;
        case 9: return surroundings_.pin_voltage(veref_minus_pin).volts;
        case 10: return sensor_volts(surroundings_.celsius());
        default:
            return state_.channel < 8 ? surroundings_.pin_voltage(state_.channel).volts
                                      : surroundings_.supply().volts / 2;
    }
}

void Adc10::sample() {
    constexpr int conversion_clocks = 13;
    const unsigned sref = state_.control0 >> 13;
    const double low = has(sref, 4) ? surroundings_.pin_voltage(veref_minus_pin).volts : 0;
    double high = has(sref, 2) ? surroundings_.pin_voltage(veref_plus_pin).volts : surroundings_.supply().volts;
    if ((sref & 3) == 1) {
        high = !has(state_.control0, refon) ? 0 : has(state_.control0, ref2_5v) ? 2.5 : 1.5;
        if (high == 0) {
            surroundings_.warn(FindingKind::chip_misuse, "REFON",
                               "the ADC10 converts against its internal reference, and REFON is not set");
        }
    }
    state_.code = quantise(high > low ? (input_volts() - low) / (high - low) : 1);
    state_.phase = Phase::converting;
    state_.due += conversion_clocks;
}

void Adc10::finish() {
    state_.result = has(state_.control1, adc10df) ? (state_.code ^ 0x200) << 6 : state_.code;
    if (state_.block_size == 0) state_.control0 |= adc10ifg;

    state_.in_sequence = has(state_.control1, sequence) && state_.channel > 0;
    if (state_.in_sequence) --state_.channel;
    const bool enabled = has(state_.control0, enc), at_once = has(state_.control0, msc);
    const bool goes_on = state_.in_sequence ? enabled || at_once : enabled && has(state_.control1, repeat);
    if (!goes_on) return stop();
    if (at_once) return start(state_.due);
    state_.phase = Phase::idle;
    state_.due = mcu::no_cycle;
}

Adc10::Transfer Adc10::transfer(unsigned index) {
    const unsigned done = index + 1;
    state_.transferred = done;
    if (done % state_.block_size == 0) {
        const bool first_of_two = has(state_.transfer_control, adc10tb) && done == state_.block_size;
        state_.control0 |= adc10ifg;
        assign(state_.transfer_control, adc10b1, first_of_two);
        if (!first_of_two)
            state_.transferred = has(state_.transfer_control, adc10ct) ? std::optional(0U) : std::nullopt;
    }
    return {static_cast<std::uint16_t>(state_.start_address + 2 * index), state_.result};
}

bool Adc10::will_request() const {
    return has(state_.control0, adc10ie) && (converting() || (state_.armed && trigger()));
}

bool Adc10::requests() const { return has(state_.control0, adc10ifg) && has(state_.control0, adc10ie); }

void Adc10::acknowledge() { state_.control0 &= ~adc10ifg; }

std::optional<StuckBit> Adc10::stuck(std::uint16_t address, int bit) const {
    const bool is_flag = address == ctl0 && 1U << bit == adc10ifg;
    if (!is_flag && (address != ctl1 || bit != 0)) return std::nullopt;
    const bool idle = state_.phase == Phase::idle;
    if (idle ? state_.armed && trigger() : ticks_.runs()) return std::nullopt;
    return StuckBit{is_flag ? "ADC10IFG" : "ADC10BUSY", !idle ? "the clock that ADC10SSEL selects does not run"
                                                        : !has(state_.control0, adc10on)
                                                            ? "ADC10ON is not set"
                                                            : "no conversion has been started with ENC and ADC10SC"};
}

}  // namespace boardtwin::msp430
