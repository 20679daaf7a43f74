// The bus, the pins, reset and interrupts.
#include "models/cpu/unicorn/general/cpu_part.hpp"

#include <algorithm>
#include <utility>

namespace boardtwin::unicorn {
namespace {

constexpr unsigned first_pin_line = 2, pin_lines = 6, nmi_line = 32;

Pins request_pins(const Part& cpu) {
    return cpu.pins(cpu.pins().back()->spec().name == "NMI" ? "IRQ2..IRQ7 NMI" : "IRQ2..IRQ7");
}

}  // namespace

CpuPart::CpuPart(const PartContext& context, std::unique_ptr<Core> core)
    : Microcontroller(context, *core),
      core_(std::move(core)),
      describer_(*core_),
      flash_(*this, {core_->bus.flash.bytes, core_->bus.flash.size}, Retention::read_only),
      ram_(*this, {core_->bus.ram.bytes, core_->bus.ram.size}, Retention::while_powered),
      noise_(make_noise()),
      requests_(request_pins(*this)),
      gpio_(*this, [this] { follow_lines(); }),
      uart_(*this, [this] { follow_lines(); }),
      request_watch_(*this, requests_, [this] { follow_lines(); }),
      pin_listener_(circuit(), [this] { follow_pins(); }) {
    core_->attach(*this);
    for (Pin* input : requests_) input->pull(true);
    pin("RESET").pull(true);
    request_watch_.want(~0U);
    pin_listener_.watch(pins("CLK RESET"));
}

void CpuPart::connect() {
    std::vector<unicorn::Region> own = std::exchange(core_->bus.devices, {});
    own.push_back({"GPIO", soc::Gpio::base, soc::Gpio::size, &gpio_});
    own.push_back({"UART", soc::Uart::base, soc::Uart::size, &uart_});
    for (unicorn::Region& region : own) {
        const bool on_flash = region.overlaps(core_->bus.flash);
        attach(std::move(region), *this, parameters().where(on_flash ? "flash_base" : "ram_base"));
    }
    own_devices_ = own.size();
    attach_slaves();
    rewired_ = circuit().rewired.subscribe([this] { attach_slaves(); });
}

void CpuPart::attach_slaves() {
    const auto slaves = Endpoint<soc::BusSlave>::on(pin("BUS").net());
    if (std::exchange(slaves_, slaves) == slaves) return;
    core_->bus.devices.resize(own_devices_);
    for (soc::BusSlave* slave : slaves) {
        attach({slave->name(), slave->base(), slave->size(), slave}, *slave, slave->parameters().where("base"));
        attachments_[slave].altered = slave->altered.subscribe(
            [this, slave](std::uint32_t offset) { altered(Place::in_memory(slave->base() + offset, 1)); });
    }
    forget_addresses();
}

void CpuPart::attach(unicorn::Region region, const Part& part, const Location& where) {
    SystemBus& bus = core_->bus;
    const auto refuse_overlap = [&](const unicorn::Region& other) {
        if (!region.overlaps(other)) return;
        throw InputError(
            where,
            fmt::format("{} and {} are both at ${:08X}", other.name, region.name, std::max(other.base, region.base)),
            "give one of them another base or size");
    };
    refuse_overlap(bus.flash);
    refuse_overlap(bus.ram);
    std::for_each(bus.devices.begin(), bus.devices.end(), refuse_overlap);

    Attachment& attachment = attachments_[region.device];
    attachment.part = &part;
    attachment.port.storage = region.device->storage();
    attachment.port.frozen = [device = region.device](std::uint32_t offset, int bit) {
        return device->frozen(offset & ~3U, static_cast<int>(offset % 4 * 8) + bit);
    };
    if (attachment.port.is_memory() && !attachment.slot) {
        attachment.slot = core_->attention.data().size();
        core_->attention.data().resize(*attachment.slot + region.size);
    }
    region.bytes = attachment.port.storage.data();
    region.slot = attachment.slot;
    bus.devices.push_back(std::move(region));
}

void CpuPart::apply_power() {
    ram_.power_on();
    core_->forget_code_in(core_->bus.ram);
    const auto fill = conditions().fill;
    for (std::size_t reg = 0; reg < core_->traits().registers.size(); ++reg) {
        if (core_->place_of(reg).is_register()) core_->set(reg, fill ? *fill * 0x01010101U : noise_());
    }
    pin_listener_.trigger();
}

void CpuPart::reset() {
    core_->reset();
    gpio_.reset();
    uart_.reset();
    lines_ = 0;
    pin_listener_.trigger();
}

void CpuPart::follow_pins() {
    const Pin& clock = pin("CLK");
    follow_clock(clock.net().clock(), 1, &clock);
    uart_.set_clock(timebase().runs() ? timebase().clock()->frequency() : Frequency{});
    hold_in_reset(!pin("RESET").high(), &pin("RESET"));
    follow_lines();
}

void CpuPart::follow_lines() {
    const std::uint64_t low = ~requests_.read() & ((1U << requests_.size()) - 1);
    const std::uint64_t lines = (uart_.requests() ? 1 : 0) | (gpio_.requests() ? 2 : 0) |
                                (low & ((1U << pin_lines) - 1)) << first_pin_line | low >> pin_lines << nmi_line;
    if (std::exchange(lines_, lines) == lines) return;
    core_->set_lines(lines);
    disturb();
}

std::vector<const Pin*> CpuPart::requesting_pins() const {
    std::vector<const Pin*> low;
    std::copy_if(requests_.begin(), requests_.end(), std::back_inserter(low),
                 [](const Pin* pin) { return !pin->high(); });
    return low;
}

void CpuPart::watch_registers(const RegisterWords& bits) {
    Microcontroller::watch_registers(bits);
    const auto& all = register_set();
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (all[i].role == ProgramProbe::Register::Role::flags) core_->flags_watched = bits[i] != 0;
    }
}

void CpuPart::synchronise() {
    settle();
    reach(core_->cycle);
}

void CpuPart::tell_exception(const Effect& told, int level) {
    exception_ = &told;
    if (told.kind == Effect::Kind::resume) return tell(told.kind, told.vector, told.target);
    announce(told.kind, told.vector, level, told.target);
}

void CpuPart::describe(Effect& told) {
    if (told.kind == Effect::Kind::plain) return describer_.describe(told);
    if (told.kind == Effect::Kind::reset) return core_->describe_reset(told);
    Effect whole = *exception_;
    whole.time = told.time;
    whole.pc = told.pc;
    whole.previous = told.previous;
    told = std::move(whole);
}

void CpuPart::find(FindingKind kind, Severity severity, const std::string& message,
                   std::optional<std::uint32_t> address) {
    findings().report({kind, severity, name(), message, address});
}

std::optional<std::size_t> CpuPart::data_slot(std::uint32_t address) const {
    const unicorn::Region* region = core_->bus.find(address);
    if (region == nullptr || !region->slot) return std::nullopt;
    return *region->slot + (address - region->base);
}

}  // namespace boardtwin::unicorn
