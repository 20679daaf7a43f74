# CMake allows one C compiler a project, so the cross tools run as custom commands.
find_program(M68K_GCC m68k-linux-gnu-gcc REQUIRED)
find_program(M68K_LD m68k-linux-gnu-ld REQUIRED)
find_program(M68K_OBJCOPY m68k-linux-gnu-objcopy REQUIRED)

add_custom_target(firmware ALL)
include(elf_program.cmake)

# m68000_program(BOARD NAME sources...) makes firmware/BOARD/NAME.elf, and NAME.s68 for a real board.
# libgcc is left out because Debian's is 68020 code: C that needs it, such as a 32-bit division, fails to link.
function(m68000_program board name)
    elf_program(${board} ${name}
        SOURCES m68000/start.S m68000/acia.c ${ARGN}
        SCRIPTS ${board}/memory.ld m68000/sections.ld
        COMPILE ${M68K_GCC} -m68000 -mstrict-align -ffreestanding -fno-pic -O2 -Wa,--fatal-warnings
        LINK ${M68K_LD} --nmagic -z noexecstack --no-warn-rwx-segments
        COPY s68 ${M68K_OBJCOPY} -O srec)
endfunction()

m68000_program(sbc68000 hello sbc68000/hello.c sbc68000/probe.S)
foreach(name acia_test adc_test irq_test led_test midi_test nvram_test)
    m68000_program(voice-midi ${name} voice-midi/${name}.c voice-midi/tick.S)
endforeach()
set(tracker main.c notes.c pitch.c sampler.S)
list(TRANSFORM tracker PREPEND voice-midi/tracker/)
m68000_program(voice-midi tracker ${tracker})

include(mcs51/mcs51.cmake)
mcs51_program(sbc8052 hello sbc8052/hello.c mcs51/serial.c)
mcs51_program(keyboard synth keyboard/synth.c LINK --iram-size 128 --code-size 4096)
include(pic18/program.cmake)
pic18_program(pic18f4520 hello pic18f4520/hello.asm)
pic18_program(pic18f4520 dimmer pic18f4520/dimmer.asm)
foreach(name module naive)
    pic18_program(sound-module ${name} sound-module/${name}.asm DEPENDS sound-module/board.inc)
endforeach()
function(faulty_pic18_program name source)
    pic18_program(faulty-programs pic18_${name} faulty-programs/pic18_${source}.asm DEFINE ${ARGN})
    pic18_program(faulty-programs pic18_${name}_fixed faulty-programs/pic18_${source}.asm DEFINE FIXED ${ARGN})
endfunction()
foreach(name analog_pin deaf_handler polled_overrun rc_oscillator unsaved_status watchdog_loop)
    faulty_pic18_program(${name} ${name})
endforeach()
foreach(name stack_overflow stack_underflow)
    faulty_pic18_program(${name} ${name})
    faulty_pic18_program(${name}_no_stvren ${name} NO_STVREN)
endforeach()

add_subdirectory(faulty-programs)
add_subdirectory(msp430)
if(BOARDTWIN_UNICORN)
    include(soc/soc.cmake)
endif()
