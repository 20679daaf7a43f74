boardtwin_library(hil GLOB *.cpp */*.cpp LINK boardtwin_formats)
set_source_files_properties(serial/serial_kind.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(boardtwin_hil PRIVATE ${FTDI_LINK_LIBRARIES} ${SERIALPORT_LINK_LIBRARIES})
target_link_libraries(boardtwin_hil PRIVATE PkgConfig::SIMAVR)

add_subdirectory(pod/firmware)
add_dependencies(boardtwin_hil pod_firmware)
