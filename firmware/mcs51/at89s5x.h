// What the AT89S51 and AT89S52 add to SDCC's <8052.h>.
#pragma once

#include <8052.h>

__sfr __at(0x84) DP1L;
__sfr __at(0x85) DP1H;
__sfr __at(0x8E) AUXR;
__sfr __at(0xA2) AUXR1;
__sfr __at(0xA6) WDTRST;
__sfr __at(0xC9) T2MOD;
