add_subdirectory(formats)
add_subdirectory(sim)
add_subdirectory(models)
add_subdirectory(models/cpu/m68000)
add_subdirectory(models/cpu/msp430)
add_subdirectory(models/cpu/mcs51)
add_subdirectory(harness)
add_subdirectory(hil)
add_subdirectory(api)
add_subdirectory(scenarios)
add_subdirectory(fuzz)
if(BOARDTWIN_PYTHON)
    add_subdirectory(bindings)
endif()

get_property(unit_tests GLOBAL PROPERTY BOARDTWIN_UNIT_TESTS)
add_custom_target(unit_tests DEPENDS ${unit_tests})

# Tests of the command, as users run it. Each class is one test, so that those without their reference show as skipped.
# Debian's Python packages belong to its own Python, which may not be first on PATH.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
set(environment BOARDTWIN=$<TARGET_FILE:boardtwin> BOARDTWIN_UNICORN=$<BOOL:${BOARDTWIN_UNICORN}>
    BOARDTWIN_PACKAGE=$<BOOL:${BOARDTWIN_PYTHON}> PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support)
file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} */test_*.py)
foreach(file ${python_tests})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${file})
    cmake_path(GET file PARENT_PATH folder)
    # Nothing is built yet. Naming no real command makes a file that reads the build on import fail in a warm tree too.
    execute_process(COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${folder} BOARDTWIN=/nonexistent/boardtwin
        ${SYSTEM_PYTHON} -B tests/support/list_classes.py ${file}
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE classes COMMAND_ERROR_IS_FATAL ANY)
    cmake_path(GET file STEM stem)
    foreach(class ${classes})
        add_test(NAME ${stem}.${class} COMMAND ${SYSTEM_PYTHON} -B ${PROJECT_SOURCE_DIR}/${file} ${class})
        set_tests_properties(${stem}.${class} PROPERTIES
            TIMEOUT 900 LABELS command SKIP_REGULAR_EXPRESSION "OK \\(skipped="
            ENVIRONMENT "${environment}")
    endforeach()
endforeach()
