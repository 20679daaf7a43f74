boardtwin_library(api GLOB *.cpp LINK boardtwin_harness ${CMAKE_DL_LIBS})
target_include_directories(boardtwin_api PUBLIC include)
target_compile_definitions(boardtwin_api PRIVATE BOARDTWIN_VERSION="${PROJECT_VERSION}")

# libboardtwin.so. Its users need none of our dependencies' headers.
add_library(boardtwin_shared SHARED $<TARGET_OBJECTS:boardtwin_api>)
add_library(boardtwin::boardtwin ALIAS boardtwin_shared)
target_link_libraries(boardtwin_shared PRIVATE boardtwin_harness ${CMAKE_DL_LIBS})
target_link_options(boardtwin_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
if(BOARDTWIN_UNICORN)
    # In a library that Python has loaded, only its own dependencies see the functions that it offers Unicorn.
    target_link_libraries(boardtwin_shared PRIVATE -Wl,--push-state,--no-as-needed PkgConfig::UNICORN -Wl,--pop-state)
endif()
set_target_properties(boardtwin_shared PROPERTIES OUTPUT_NAME boardtwin EXPORT_NAME boardtwin
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# The headers alone, which is all that a plug-in needs.
add_library(boardtwin_plugin INTERFACE)
set_target_properties(boardtwin_plugin PROPERTIES EXPORT_NAME plugin)
target_compile_features(boardtwin_plugin INTERFACE cxx_std_20)
target_include_directories(boardtwin_plugin INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(boardtwin_shared INTERFACE boardtwin_plugin)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/boardtwin)
write_basic_package_version_file(boardtwin-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS boardtwin_shared boardtwin_plugin EXPORT boardtwin)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT boardtwin NAMESPACE boardtwin:: FILE boardtwin-targets.cmake DESTINATION ${package_dir})
install(FILES boardtwin-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/boardtwin-config-version.cmake
    DESTINATION ${package_dir})
