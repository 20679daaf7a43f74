// The RV32 and Cortex-M parts are declared in every build, so that one without Unicorn can say what it lacks.
#include <fmt/format.h>

#include "models/catalogue.hpp"
#include "models/soc/cpu_types.hpp"
#include "models/soc/gpio.hpp"
#include "models/soc/uart.hpp"
#include "sim/waiting_loop.hpp"

namespace boardtwin {
namespace soc {

#ifndef BOARDTWIN_UNICORN
std::unique_ptr<Part> make_cpu(const PartContext& context, Architecture /*architecture*/) {
    throw InputError({context.name},
                     fmt::format("the {} runs on Unicorn, which this build leaves out", context.type.name),
                     "build boardtwin with -DBOARDTWIN_UNICORN=ON");
}
#endif

namespace {

PartType cpu_type(const char* name, Architecture architecture, const char* summary) {
    constexpr std::int64_t most_memory = 4 << 20;
    return {.name = name,
            .summary = summary,
            .pins = {{"CLK", PinKind::input, Family::cmos},
                     {"RESET RXD IRQ2..IRQ7", PinKind::input},
                     {"TXD", PinKind::output, Family::hc},
                     {"P0..P15", PinKind::bidirectional, Family::cmos},
                     {"BUS", PinKind::passive}},
            .parameters = {integer_parameter("flash_base", "0", 0, 0xFFFFFFFF, "where the program starts").fixed(),
                           integer_parameter("flash_size", "256K", 0, most_memory, "with 0, it starts in RAM").fixed(),
                           integer_parameter("ram_base", "$20000000", 0, 0xFFFFFFFF, "of the on-chip RAM").fixed(),
                           integer_parameter("ram_size", "64K", 256, most_memory, "in bytes").fixed(),
                           WaitingLoop::parameter()},
            .registers = {{"GPIO_IN", Gpio::base + Gpio::in, "read", "the levels on P0..P15"},
                          {"GPIO_OUT", Gpio::base + Gpio::out, "both", "what the outputs drive"},
                          {"GPIO_DIR", Gpio::base + Gpio::dir, "both", "1 makes a pin an output"},
                          {"GPIO_RISE", Gpio::base + Gpio::rise, "both", "the pins whose rising edges are events"},
                          {"GPIO_FALL", Gpio::base + Gpio::fall, "both", "the pins whose falling edges are events"},
                          {"GPIO_EVENTS", Gpio::base + Gpio::events, "both", "requests line 1; writing 1 clears a bit"},
                          {"UART_DATA", Uart::base + Uart::data, "both", "the byte received, or to send"},
                          {"UART_STATUS", Uart::base + Uart::status, "read", "from bit 0: RXNE, TXE, IDLE, OVERRUN"},
                          {"UART_CONTROL", Uart::base + Uart::control, "both", "from bit 0: EN, RXIE, TXIE (line 0)"},
                          {"UART_DIVISOR", Uart::base + Uart::divisor, "both", "clocks for a bit, from 4 up"}},
            .make = [architecture](const PartContext& context) { return make_cpu(context, architecture); }};
}

PartType rv32_type() {
    PartType type = cpu_type("RV32", Architecture::rv32, "RV32IMC microcontroller in machine mode, run by Unicorn");
    type.not_modelled =
        "exact timing; user mode, PMP, debug triggers and event counters; writing the flash; running code from the bus";
    type.registers.insert(
        type.registers.end(),
        {{"IRQ_LINES", interrupt_lines_base, "read", "the lines that request an interrupt"},
         {"IRQ_ENABLE", interrupt_lines_base + 4, "both", "the lines that set MEIP"},
         {"MSIP", clint_base, "both", "bit 0 is the software interrupt"},
         {"MTIMECMP", clint_base + 0x4000, "both", "64 bits; MTIP is set while MTIME is not below it"},
         {"MTIME", clint_base + 0xBFF8, "both", "64 bits; counts CPU clocks"}});
    type.gdb = {"riscv:rv32", "org.gnu.gdb.riscv.cpu", "zero ra sp gp tp t0..t2 s0 s1 a0..a7 s2..s11 t3..t6 pc"};
    return type;
}

PartType cortex_m_type() {
    PartType type =
        cpu_type("Cortex-M", Architecture::cortex_m, "Cortex-M3 or Cortex-M0 microcontroller, run by Unicorn");
    type.parameters.push_back(choice_parameter("core", {"M3", "M0"}, "ARMv7-M or ARMv6-M").fixed());
    type.not_modelled =
        "exact timing; tail-chaining and late arrival; SysTick's reference clock; the MPU, bit-banding, debug and "
        "trace; writing the flash; running code from the bus";
    type.registers.insert(type.registers.end(), {{"SYST_CSR", 0xE000E010, "both", "SysTick control and status"},
                                                 {"SYST_RVR", 0xE000E014, "both", "SysTick reload value"},
                                                 {"SYST_CVR", 0xE000E018, "both", "SysTick current value"},
                                                 {"NVIC_ISER", 0xE000E100, "both", "enables interrupts"},
                                                 {"NVIC_ICER", 0xE000E180, "both", "disables them"},
                                                 {"NVIC_ISPR", 0xE000E200, "both", "makes them pending"},
                                                 {"NVIC_ICPR", 0xE000E280, "both", "takes that back"},
                                                 {"NVIC_IPR", 0xE000E400, "both", "their priorities, a byte each"},
                                                 {"ICSR", 0xE000ED04, "both", "interrupt control and state"},
                                                 {"VTOR", 0xE000ED08, "both", "M3: where the vector table is"},
                                                 {"AIRCR", 0xE000ED0C, "both", "priority grouping and reset"},
                                                 {"SCR", 0xE000ED10, "both", "sleep control"},
                                                 {"CCR", 0xE000ED14, "both", "configuration"},
                                                 {"SHPR", 0xE000ED18, "both", "priorities of exceptions 4 to 15"},
                                                 {"SHCSR", 0xE000ED24, "both", "M3: enables the lesser faults"},
                                                 {"CFSR", 0xE000ED28, "both", "M3: why they came"},
                                                 {"HFSR", 0xE000ED2C, "both", "M3: why a HardFault came"},
                                                 {"BFAR", 0xE000ED38, "read", "M3: the address of a BusFault"}});
    type.pins.push_back({"NMI", PinKind::input});
    type.gdb = {"arm", "org.gnu.gdb.arm.m-profile", "r0..r12 sp lr pc xpsr"};
    return type;
}

}  // namespace
}  // namespace soc

void add_unicorn_cpus(PartRegistry& registry) {
    registry.add(soc::rv32_type());
    registry.add(soc::cortex_m_type());
}

}  // namespace boardtwin
