# A project of its own, to copy. With boardtwin installed under PREFIX:
#     cmake -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.25)
project(boardtwin_examples LANGUAGES CXX)

find_package(boardtwin REQUIRED)
find_package(GTest REQUIRED)
find_package(Boost REQUIRED COMPONENTS unit_test_framework)
enable_testing()

# A part of our own, as a plug-in for the command. It takes only headers from boardtwin.
add_library(fader MODULE fader/fader.cpp fader/plugin.cpp)
target_link_libraries(fader PRIVATE boardtwin::plugin)

# Tests, with the same part linked in.
add_executable(google_tests google_tests.cpp fader/fader.cpp)
target_link_libraries(google_tests PRIVATE boardtwin::boardtwin GTest::gtest_main)
add_test(NAME google_tests COMMAND google_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

add_executable(boost_tests boost_tests.cpp)
target_link_libraries(boost_tests PRIVATE boardtwin::boardtwin Boost::unit_test_framework)
add_test(NAME boost_tests COMMAND boost_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
