# What every C file of ours is compiled with, by GCC or Clang.
set(FIRMWARE_C_FLAGS -std=c11 -g -ffile-prefix-map=${PROJECT_SOURCE_DIR}/= -Wall -Wextra -Werror -I${PROJECT_SOURCE_DIR})

# Gives a program's files to the target `firmware`, and installs them.
function(firmware_images board name)
    string(MAKE_C_IDENTIFIER "firmware_${board}_${name}" target)
    add_custom_target(${target} DEPENDS ${ARGN})
    add_dependencies(firmware ${target})
    install(FILES ${ARGN} DESTINATION ${CMAKE_INSTALL_DATADIR}/boardtwin/firmware/${board})
endfunction()

# elf_program(BOARD NAME SOURCES files... SCRIPTS files... COMPILE command... LINK command... [COPY extension command...])
# makes firmware/BOARD/NAME.elf, and by COPY an image of it for a real board. Files are named from firmware/.
function(elf_program board name)
    cmake_parse_arguments(ARG "" "" "SOURCES;SCRIPTS;COMPILE;LINK;COPY" ${ARGN})
    foreach(source ${ARG_SOURCES})
        set(object ${CMAKE_CURRENT_BINARY_DIR}/${board}/${name}/${source}.o)
        set(path ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${source})
        cmake_path(GET object PARENT_PATH folder)
        add_custom_command(OUTPUT ${object}
            COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
            COMMAND ${ARG_COMPILE} ${FIRMWARE_C_FLAGS} -MD -MF ${object}.d -c ${path} -o ${object}
            DEPENDS ${path}
            DEPFILE ${object}.d
            COMMENT "Compiling ${source} for ${name}"
            VERBATIM)
        list(APPEND objects ${object})
    endforeach()

    set(folder ${BOARDTWIN_DATA_DIR}/firmware/${board})
    set(images ${folder}/${name}.elf)
    if(ARG_COPY)
        list(POP_FRONT ARG_COPY extension)
        list(APPEND images ${folder}/${name}.${extension})
        # An S-record file holds the name that it was written under.
        set(copy COMMAND ${CMAKE_COMMAND} -E chdir ${folder} ${ARG_COPY} ${name}.elf ${name}.${extension})
    endif()
    list(TRANSFORM ARG_SCRIPTS PREPEND ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/)
    list(TRANSFORM ARG_SCRIPTS PREPEND -T OUTPUT_VARIABLE scripts)
    add_custom_command(OUTPUT ${images}
        COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
        COMMAND ${ARG_LINK} --fatal-warnings ${scripts} ${objects} -o ${folder}/${name}.elf
        ${copy}
        DEPENDS ${objects} ${ARG_SCRIPTS}
        COMMENT "Linking firmware ${board}/${name}"
        VERBATIM)
    firmware_images(${board} ${name} ${images})
endfunction()
