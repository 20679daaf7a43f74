boardtwin_unit_tests(fuzz GLOB replay_test.cpp targets/*.cpp LINK boardtwin_harness ZLIB::ZLIB)

# For scripts/fuzz. It takes only the parsers from hil/ and harness/, so that the simulator need not be built again.
if(CMAKE_CXX_FLAGS MATCHES fuzzer-no-link)
    file(GLOB targets CONFIGURE_DEPENDS targets/*.cpp)
    set(parsers hil/pod/frame.cpp hil/pod/mega.cpp hil/pod/script.cpp harness/bench/tape.cpp
        harness/debug/escape_filter.cpp harness/debug/gdb_packets.cpp harness/debug/gdb_requests.cpp
        harness/debug/symbol_file.cpp)
    list(TRANSFORM parsers PREPEND ${PROJECT_SOURCE_DIR}/)
    add_executable(fuzzer libfuzzer.cpp ${targets} ${parsers})
    boardtwin_compile_together(fuzzer ${targets} ${parsers})
    target_link_libraries(fuzzer PRIVATE boardtwin_formats ZLIB::ZLIB -fsanitize=fuzzer)
endif()
