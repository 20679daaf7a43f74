/* Greets, echoes what it is sent, and counts tenths of a second on the LEDs. The button clears the count. */
#include "firmware/rv32/rv32.h"
#include "firmware/soc/starter.h"

uint32_t ticks;
static uint64_t next_tick;

static void await_tick(void) {
    next_tick += CLOCK_HZ / 10;
    MTIMECMPH = UINT32_MAX;
    MTIMECMP = (uint32_t)next_tick;
    MTIMECMPH = next_tick >> 32;
}

TRAP_HANDLER void trap_handler(void) {
    uint32_t cause;
    CSR_READ(mcause, cause);
    if (cause == MCAUSE_TIMER) {
        ++ticks;
        await_tick();
    }
    if (IRQ_LINES & LINE_UART) uart_put(UART_DATA);
    if (IRQ_LINES & LINE_GPIO) {
        GPIO_EVENTS = BUTTON;
        ticks = 0;
    }
    GPIO_OUT = ~ticks;
}

int main(void) {
    set_up_board();
    uart_print("Hello from RV32\r\n");

    await_tick();
    IRQ_ENABLE = LINE_UART | LINE_GPIO;
    CSR_SET(mie, MIE_MTIE | MIE_MEIE);
    CSR_SET(mstatus, MSTATUS_MIE);
    return 0;
}
