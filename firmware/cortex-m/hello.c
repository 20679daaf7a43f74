/* Greets, echoes what it is sent, and counts tenths of a second on the LEDs. The button clears the count. */
#include "firmware/cortex-m/cortex_m.h"
#include "firmware/soc/starter.h"

uint32_t ticks;

void sys_tick_handler(void) { GPIO_OUT = ~++ticks; }

void uart_handler(void) { uart_put(UART_DATA); }

void gpio_handler(void) {
    GPIO_EVENTS = BUTTON;
    ticks = 0;
    GPIO_OUT = LEDS;
}

int main(void) {
    set_up_board();
    uart_print("Hello from Cortex-M\r\n");

    SYST_RVR = CLOCK_HZ / 10 - 1;
    SYST_CVR = 0;
    SYST_CSR = SYST_ENABLE | SYST_TICKINT | SYST_CLKSOURCE;
    NVIC_ISER = LINE_UART | LINE_GPIO;
    return 0;
}
