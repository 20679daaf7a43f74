# Each source gives firmware/faulty-programs/NAME.elf with its bug, and NAME_fixed.elf without.
find_program(M68K_AS m68k-linux-gnu-as REQUIRED)
set(folder ${BOARDTWIN_DATA_DIR}/firmware/faulty-programs)
file(GLOB sources CONFIGURE_DEPENDS *.s)

foreach(source ${sources})
    cmake_path(GET source STEM name)
    set(assemble ${M68K_AS} -m68000 --register-prefix-optional --fatal-warnings -I${CMAKE_CURRENT_SOURCE_DIR} ${source})
    set(link ${M68K_LD} --nmagic -z noexecstack --no-warn-rwx-segments -Ttext=0 -Tbss=0x1000 -e0)
    add_custom_command(OUTPUT ${folder}/${name}.elf ${folder}/${name}_fixed.elf
        COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
        COMMAND ${assemble} -o ${name}.o
        COMMAND ${link} ${name}.o -o ${folder}/${name}.elf
        COMMAND ${assemble} --defsym FIXED=1 -o ${name}_fixed.o
        COMMAND ${link} ${name}_fixed.o -o ${folder}/${name}_fixed.elf
        DEPENDS ${source} board.inc
        COMMENT "Assembling faulty-programs/${name}"
        VERBATIM)
    list(APPEND images ${folder}/${name}.elf ${folder}/${name}_fixed.elf)
endforeach()

firmware_images(faulty-programs m68000 ${images})

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} mcs51_*.asm)
foreach(source ${sources})
    cmake_path(GET source STEM name)
    mcs51_program(faulty-programs ${name} ${source} DEFINE FIXED=0)
    mcs51_program(faulty-programs ${name}_fixed ${source} DEFINE FIXED=1)
endforeach()
