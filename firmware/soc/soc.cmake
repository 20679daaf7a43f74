# Firmware for the RV32 and Cortex-M parts.
find_program(SOC_CLANG clang REQUIRED)
find_program(SOC_LLD ld.lld REQUIRED)

# soc_program(BOARD NAME TARGET flags... SOURCES sources... [SCRIPTS files...]) makes firmware/BOARD/NAME.elf.
function(soc_program board name)
    cmake_parse_arguments(ARG "" "" "TARGET;SOURCES;SCRIPTS" ${ARGN})
    elf_program(${board} ${name}
        SOURCES ${ARG_SOURCES} soc/runtime.c
        SCRIPTS soc/program.ld ${ARG_SCRIPTS}
        COMPILE ${SOC_CLANG} ${ARG_TARGET} -ffreestanding -O2
        LINK ${SOC_LLD})
endfunction()

# lld 14 cannot relax RISC-V code.
set(rv32 --target=riscv32-unknown-elf -march=rv32imc -mno-relax)
soc_program(rv32 hello TARGET ${rv32} SOURCES rv32/start.S rv32/hello.c)
soc_program(pitch-display plotter TARGET ${rv32}
    SOURCES rv32/start.S pitch-display/main.c pitch-display/pitch.c pitch-display/plot.c
    SCRIPTS pitch-display/board.ld)
# What runs on an M0 runs on an M3.
soc_program(cortex-m hello TARGET --target=thumbv6m-none-eabi SOURCES cortex-m/start.c cortex-m/hello.c)
