find_program(MSP430_CLANG NAMES clang clang-14 REQUIRED)
find_program(MSP430_LLD NAMES ld.lld ld.lld-14 REQUIRED)
find_program(MSP430_OBJCOPY NAMES llvm-objcopy llvm-objcopy-14 REQUIRED)

# msp430_program(BOARD NAME sources... [DEFINE macros...]) makes firmware/BOARD/NAME.elf, and NAME.hex for a real board.
# Sources are named from firmware/. There is no run-time library, so C that multiplies or divides fails to link.
function(msp430_program board name)
    cmake_parse_arguments(ARG "" "" "DEFINE" ${ARGN})
    list(TRANSFORM ARG_DEFINE PREPEND -D)
    elf_program(${board} ${name}
        SOURCES msp430/start.S ${ARG_UNPARSED_ARGUMENTS}
        SCRIPTS msp430/msp430g2553.ld
        COMPILE ${MSP430_CLANG} --target=msp430 -fno-builtin -nostdlibinc -Os ${ARG_DEFINE}
        LINK ${MSP430_LLD} --nmagic
        COPY hex ${MSP430_OBJCOPY} -O ihex)
endfunction()

msp430_program(msp430g2553 hello msp430g2553/hello.c)
msp430_program(msp430g2553 checksums msp430g2553/checksums.c)

# Each has its bug unless FIXED is defined, as the tests do.
file(GLOB faulty CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/firmware ../msp430g2553/faulty/*)
foreach(source ${faulty})
    cmake_path(GET source STEM name)
    msp430_program(msp430g2553 ${name} ${source})
endforeach()

set(player music-player/main.c music-player/buttons.c music-player/player.c music-player/songs.c)
msp430_program(music-player player ${player})
msp430_program(music-player undebounced ${player} DEFINE DEBOUNCE=0)
