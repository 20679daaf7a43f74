# Boards and built firmware lie here, as they do under an installation prefix.
set(BOARDTWIN_DATA_DIR ${PROJECT_BINARY_DIR}/share/boardtwin)

# Compiles a target's sources as one unit. Most of a small file's time goes into the standard headers, so this cuts a cold
# build and clang-tidy several times over. The price is that file-local names must differ in a target. A CPU's core stays
# apart from its subfolders: in a larger unit GCC inlines less, which cost the PIC18 a quarter of its speed.
function(boardtwin_compile_together target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source ${ARGN})
        cmake_path(GET source PARENT_PATH folder)
        file(RELATIVE_PATH group ${PROJECT_SOURCE_DIR} ${folder})
        if(NOT BOARDTWIN_BY_FOLDER)
            string(REGEX MATCH "^models/cpu/[^/]+/?|^[^/]+" group ${group})
        endif()
        string(MAKE_C_IDENTIFIER "${group}" group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# boardtwin_library(NAME GLOB patterns... LINK libraries...) makes the static library boardtwin_NAME.
function(boardtwin_library name)
    cmake_parse_arguments(ARG "" "" "GLOB;LINK" ${ARGN})
    file(GLOB sources CONFIGURE_DEPENDS ${ARG_GLOB})
    add_library(boardtwin_${name} STATIC ${sources})
    boardtwin_compile_together(boardtwin_${name} ${sources})
    target_include_directories(boardtwin_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(boardtwin_${name} PUBLIC ${ARG_LINK})
endfunction()

# boardtwin_unit_tests(NAME GLOB patterns... LINK libraries...) makes build/tests/NAME_tests, labelled "unit".
function(boardtwin_unit_tests name)
    cmake_parse_arguments(ARG "" "" "GLOB;LINK" ${ARGN})
    file(GLOB sources CONFIGURE_DEPENDS ${ARG_GLOB})
    add_executable(${name}_tests ${sources})
    boardtwin_compile_together(${name}_tests ${sources})
    # gtest_main comes first because SystemC has a main() of its own.
    target_link_libraries(${name}_tests PRIVATE GTest::gtest_main GTest::gmock rapidcheck ${ARG_LINK})
    target_compile_definitions(${name}_tests PRIVATE
        BOARDTWIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}" BOARDTWIN_DATA_DIR="${BOARDTWIN_DATA_DIR}")
    # Test bodies run once; optimising them only slows the build.
    target_compile_options(${name}_tests PRIVATE -O0)
    set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST
        PROPERTIES LABELS unit TIMEOUT 300 ENVIRONMENT RC_PARAMS=seed=1)
    set_property(GLOBAL APPEND PROPERTY BOARDTWIN_UNIT_TESTS ${name}_tests)
endfunction()
