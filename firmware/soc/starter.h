/* What the starter boards of the RV32 and the Cortex-M have in common. */
#pragma once

#include "firmware/soc/soc.h"

enum { CLOCK_HZ = 16000000, BAUD = 115200, LEDS = 0xFF, BUTTON = 1 << 8 };

/* The LEDs are dark. The button and each byte that is received request an interrupt. */
static inline void set_up_board(void) {
    GPIO_OUT = LEDS;
    GPIO_DIR = LEDS;
    GPIO_FALL = BUTTON;
    UART_DIVISOR = (CLOCK_HZ + BAUD / 2) / BAUD;
    UART_CONTROL = UART_EN | UART_RXIE;
}
