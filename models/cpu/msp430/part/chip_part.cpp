// Reset, interrupts and sleep.
#include "models/cpu/msp430/part/chip_part.hpp"

#include <fmt/core.h>

#include <bit>
#include <utility>

#include "models/cpu/msp430/part/effects.hpp"

namespace boardtwin::msp430 {

ChipPart::ChipPart(const PartContext& context)
    : Microcontroller(context, core_),
      core_(*this),
      chip_(*this, core_.memory),
      pinout_(*this, chip_, [this] { refresh(); }),
      banks_{make_bank(map::ram, Retention::while_powered), make_bank(map::information, Retention::read_only),
             make_bank(map::flash, Retention::read_only)},
      timer_(kernel(),
             [this] {
                 scheduled_ = Time::never();
                 chip_.advance(now());
                 refresh();
             }),
      noise_(make_noise()) {
    std::array<std::uint8_t, map::segment_a.size> calibration{};
    write_calibration(calibration);
    for (std::uint32_t i = 0; i < calibration.size(); ++i) {
        banks_[1].memory.load(map::segment_a.first - map::information.first + i, calibration[i]);
    }
    registers_.peek = [this](std::uint32_t address) { return peek(address).value_or(0); };
    registers_.frozen = [this](std::uint32_t address, int bit) -> std::optional<FrozenBit> {
        const std::optional<StuckBit> stuck = chip_.stuck(address, bit);
        return stuck ? std::optional(FrozenBit{stuck->name, stuck->reason}) : std::nullopt;
    };
}

ChipPart::Bank ChipPart::make_bank(Range range, Retention retention) {
    return {range, {*this, std::span(core_.memory).subspan(range.first, range.size), retention}};
}

void ChipPart::configure() {
    supply_ = {parameters().number("vcc")};
    celsius_ = parameters().number("temperature");
    pinout_.configure();
}

void ChipPart::apply_power() {
    const auto unknown = [this] { return conditions().fill ? 0x01010101U * *conditions().fill : noise_(); };
    for (Bank& bank : banks_) bank.memory.power_on();
    for (std::size_t number = reg::sp; number < core_.r.size(); ++number) core_.set_register(number, unknown());
    const std::uint32_t outputs = unknown();
    chip_.power_on(outputs, unknown());
    next_reset_ = Reset::power;
    pinout_.configure();
}

void ChipPart::reset() {
    bad_fetch_.clear();
    chip_.reset(powered() ? next_reset_ : Reset::power, now());
    refresh();
}

void ChipPart::boot() {
    chip_.start(now());
    core_.boot();
    refresh();
}

void ChipPart::refresh() {
    pinout_.drive();
    follow_clock(chip_.mclk(), 1, &pinout_.dco());
    if (std::exchange(scheduled_, chip_.next_event()) != scheduled_) timer_.at(scheduled_);
    const bool new_request = (~std::exchange(requests_, chip_.requests()) & chip_.requests()) != 0;
    const bool flash_changed = std::exchange(flash_busy_, chip_.flash_busy()) != chip_.flash_busy();
    core_.set_flash_readable(!flash_busy_);
    if (new_request || flash_changed || !chip_.reset_reason().empty()) disturb();
    if (std::exchange(rst_holds_, chip_.held_by_rst()) == chip_.held_by_rst()) return;
    if (!in_reset()) next_reset_ = Reset::pin;
    hold_in_reset(rst_holds_, &pinout_.rst());
}

mcu::Next ChipPart::service() {
    if (!bad_fetch_.empty() || !chip_.reset_reason().empty()) {
        const std::string reason = bad_fetch_.empty() ? chip_.reset_reason() : bad_fetch_;
        // Only a note, since programs do this on purpose to restart.
        findings().report(
            {FindingKind::chip_misuse, Severity::note, name() + ": PUC", "the chip resets itself: " + reason});
        next_reset_ = Reset::puc;
        reset_itself(reason);
        return Next::again;
    }
    const unsigned sr = core_.r[reg::sr];
    // While the flash is busy, interrupts wait, and so does a program that runs from it.
    const std::uint32_t allowed = has(sr, status::gie) && !core_.in_shadow_of_eint() ? ~0U : 1U << vector::nmi;
    if (const std::uint32_t due = flash_busy_ ? 0 : requests_ & allowed; due != 0) {
        const int number = std::bit_width(due) - 1;
        announce(Effect::Kind::interrupt, number, number, 0);
        chip_.acknowledge(number, now());
        refresh();
        core_.take_interrupt(number);
        return Next::again;
    }
    if ((sr & status::low_power) != chip_.low_power_bits()) {
        chip_.set_low_power_bits(sr & status::low_power, now());
        refresh();
        return Next::again;
    }
    if (!has(sr, status::cpuoff)) return flash_busy_ && map::is_flash(core_.pc) ? Next::sleep : Next::run;
    check_sleep();
    // One handler after another is no storm if the CPU has slept between them.
    core_.previous = core_.pc;
    return Next::sleep;
}

std::int64_t ChipPart::next_event() const {
    if (has(core_.r[reg::sr], status::cpuoff)) return mcu::no_cycle;
    const bool step = flash_busy_ ? !map::is_flash(core_.pc) : core_.in_shadow_of_eint();
    return step ? core_.cycle + 1 : mcu::no_cycle;
}

void ChipPart::check_sleep() const {
    if (requests_ != 0 && !has(core_.r[reg::sr], status::gie)) {
        warn(FindingKind::not_running, "GIE",
             fmt::format("the CPU sleeps with GIE clear, so the {} that is requested cannot wake it",
                         vector_name(std::bit_width(requests_) - 1)));
    }
    if (const std::string why = has(core_.r[reg::sr], status::gie) ? chip_.why_nothing_wakes() : ""; !why.empty()) {
        warn(FindingKind::not_running, "sleep", "the CPU sleeps, and nothing can wake it: " + why);
    }
    for (unsigned bits = chip_.interrupt_pins() & 0xFFFF; bits != 0; bits &= bits - 1) {
        const Pin& pin = *pinout_.port_pins()[std::countr_zero(bits)];
        if (pin.net().level() != Level::floating || pin.net().analog() != nullptr) continue;
        warn(FindingKind::floating_input, pin.spec().name,
             fmt::format("the program waits for an interrupt from {}, which nothing drives or pulls", pin.name()));
    }
}

void ChipPart::describe(Effect& told) { describe_effect(core_, told); }

void ChipPart::save_state(WaitingLoop::State& state) const {
    state.add(core_.r);
    state.add_bytes(&core_.memory[map::ram.first], map::ram.size);
}

void ChipPart::cannot_execute() {
    core_.waiting.spoil();
    if (map::is_memory(core_.pc)) {
        return warn(FindingKind::chip_misuse, "opcode",
                    fmt::format("${:04X} is no instruction of this CPU, and is skipped here; is the program built for "
                                "the MSP430X?",
                                core_.word_at(core_.pc)));
    }
    if (map::boot_rom.holds(core_.pc)) not_modelled("the bootstrap loader's ROM");
    bad_fetch_ = fmt::format("the CPU fetches an instruction from ${:04X}, {}", core_.pc,
                             map::peripherals.holds(core_.pc) ? "among the peripherals" : "where there is no memory");
    core_.deadline = 0;
}

void ChipPart::memory_changed(Range range) {
    core_.forget_code(range);
    for (std::uint32_t address = range.first; address <= range.last(); ++address) altered(Place::in_memory(address, 1));
}

}  // namespace boardtwin::msp430
