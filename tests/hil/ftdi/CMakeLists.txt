# An object library, since nothing in a program refers to the libusb functions that it holds.
add_library(emulated_ftdi OBJECT emulator/emulated_ftdi.cpp emulator/libusb_stand_in.cpp)
target_link_libraries(emulated_ftdi PUBLIC boardtwin_hil)
# libftdi must find them in place of the real ones.
set_target_properties(emulated_ftdi PROPERTIES CXX_VISIBILITY_PRESET default)

boardtwin_unit_tests(ftdi GLOB ftdi_test.cpp LINK emulated_ftdi)

add_executable(boardtwin_on_ftdi plug_in.cpp $<TARGET_OBJECTS:boardtwin>)
target_link_libraries(boardtwin_on_ftdi PRIVATE emulated_ftdi boardtwin_api)
set_target_properties(boardtwin_on_ftdi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_dependencies(boardtwin_on_ftdi boardtwin)
