find_program(GPASM gpasm REQUIRED)

# pic18_program(BOARD NAME source [DEFINE symbols...] [DEPENDS files...]) assembles one source, in absolute mode, into
# firmware/BOARD/NAME.hex. The listing beside it gives the symbols. Sources include files by their path from firmware/.
function(pic18_program board name source)
    cmake_parse_arguments(ARG "" "" "DEFINE;DEPENDS" ${ARGN})
    list(TRANSFORM ARG_DEFINE PREPEND -D)
    file(GLOB includes ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/*.inc)
    set(scratch ${CMAKE_CURRENT_BINARY_DIR}/${board})
    set(folder ${BOARDTWIN_DATA_DIR}/firmware/${board})
    set(images ${folder}/${name}.hex ${folder}/${name}.lst)
    add_custom_command(OUTPUT ${images}
        COMMAND ${CMAKE_COMMAND} -E make_directory ${scratch} ${folder}
        COMMAND ${GPASM} -p 18f4520 -r dec -w 1 ${ARG_DEFINE} -o ${scratch}/${name}.hex ${CMAKE_CURRENT_SOURCE_DIR}/${source}
        COMMAND ${CMAKE_COMMAND} -E copy ${scratch}/${name}.hex ${scratch}/${name}.lst ${folder}
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/firmware
        DEPENDS ${source} ${includes} ${ARG_DEPENDS}
        COMMENT "Assembling firmware ${board}/${name}"
        VERBATIM)
    firmware_images(${board} ${name} ${images})
endfunction()
