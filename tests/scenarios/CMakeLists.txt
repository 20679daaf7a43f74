add_executable(scenario_tests scenario_tests.cpp)
target_link_libraries(scenario_tests PRIVATE Boost::unit_test_framework boardtwin_harness)
target_compile_definitions(scenario_tests PRIVATE BOOST_TEST_DYN_LINK BOARDTWIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    BOARDTWIN_UNICORN=$<BOOL:${BOARDTWIN_UNICORN}>)
target_compile_options(scenario_tests PRIVATE -O0)
set_target_properties(scenario_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_dependencies(scenario_tests firmware)
foreach(name scenario_passes pins_give_the_same_bytes_at_the_same_times)
    add_test(NAME scenarios.${name} COMMAND scenario_tests --run_test=${name})
endforeach()

# This one is quick, and takes the monitors, faults and causes through the sanitizers with the unit tests.
# There it is the longest, so it starts first.
set_tests_properties(scenarios.scenario_passes PROPERTIES LABELS unit COST 100)
set_property(GLOBAL APPEND PROPERTY BOARDTWIN_UNIT_TESTS scenario_tests)
