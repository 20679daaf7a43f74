find_program(SDCC sdcc REQUIRED)
find_program(SDAS8051 sdas8051 REQUIRED)
find_program(SDLD sdld REQUIRED)

# mcs51_program(BOARD NAME sources... [DEFINE X=1] [LINK options...]) makes firmware/BOARD/NAME.hex, with its symbols in
# NAME.map and NAME.rst. Sources are C (.c), the one with main() first, and sdas8051 assembler (.asm). A program with
# no C gets no start-up code, and begins at address 0. For an AT89S51, give LINK --iram-size 128 --code-size 4096.
function(mcs51_program board name)
    cmake_parse_arguments(ARG "" "DEFINE" "LINK" ${ARGN})
    set(work ${CMAKE_CURRENT_BINARY_DIR}/${board}/${name})
    set(folder ${BOARDTWIN_DATA_DIR}/firmware/${board})
    set(link ${SDLD} -n -m -w -u -i ${name}.ihx)
    if(ARG_DEFINE)
        set(c_define -D${ARG_DEFINE})
        set(asm_define ${work}/define.inc)
        file(CONFIGURE OUTPUT ${asm_define} CONTENT "${ARG_DEFINE}\n")
    endif()
    foreach(source ${ARG_UNPARSED_ARGUMENTS})
        cmake_path(GET source STEM stem)
        cmake_path(GET source PARENT_PATH beside)
        set(path ${CMAKE_CURRENT_SOURCE_DIR}/${source})
        if(source MATCHES "\\.c$")
            set(compile ${SDCC} -mmcs51 --std-sdcc11 --debug --Werror -I${PROJECT_SOURCE_DIR} ${c_define}
                -c ${path} -o ${stem}.rel)
            set(link ${SDCC} -mmcs51 --debug ${ARG_LINK} -o ${name}.ihx)
        else()
            set(compile ${SDAS8051} -l -p -I${CMAKE_CURRENT_SOURCE_DIR}/${beside} -o ${stem}.rel ${asm_define} ${path})
        endif()
        file(GLOB headers ${CMAKE_CURRENT_SOURCE_DIR}/${beside}/*.h ${CMAKE_CURRENT_SOURCE_DIR}/${beside}/*.inc
            ${PROJECT_SOURCE_DIR}/firmware/mcs51/*.h)
        list(APPEND commands COMMAND ${CMAKE_COMMAND} -E chdir ${work} ${compile})
        list(APPEND inputs ${path} ${headers})
        list(APPEND objects ${stem}.rel)
    endforeach()

    list(GET objects 0 listing)
    cmake_path(REPLACE_EXTENSION listing rst)
    set(images ${folder}/${name}.hex ${folder}/${name}.map ${folder}/${name}.rst)
    add_custom_command(OUTPUT ${images}
        COMMAND ${CMAKE_COMMAND} -E make_directory ${work} ${folder}
        ${commands}
        COMMAND ${CMAKE_COMMAND} -E chdir ${work} ${link} ${objects}
        COMMAND ${CMAKE_COMMAND} -E copy ${work}/${name}.ihx ${folder}/${name}.hex
        COMMAND ${CMAKE_COMMAND} -E copy ${work}/${name}.map ${folder}
        COMMAND ${CMAKE_COMMAND} -E copy ${work}/${listing} ${folder}/${name}.rst
        DEPENDS ${inputs}
        COMMENT "Building firmware ${board}/${name}"
        VERBATIM)
    firmware_images(${board} ${name} ${images})
endfunction()
