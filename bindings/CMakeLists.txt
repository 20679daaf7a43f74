# The target boardtwin_python makes build/python a folder for PYTHONPATH. -DPython_EXECUTABLE=FILE picks the interpreter.
set(package ${PROJECT_BINARY_DIR}/python/boardtwin)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python_add_library(boardtwin_native MODULE WITH_SOABI ${sources})
boardtwin_compile_together(boardtwin_native ${sources})
target_include_directories(boardtwin_native PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(boardtwin_native PRIVATE boardtwin::boardtwin pybind11::headers)
target_compile_options(boardtwin_native PRIVATE -O1)
set_target_properties(boardtwin_native PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB modules CONFIGURE_DEPENDS python/boardtwin/*.py python/boardtwin/*.pyi python/boardtwin/py.typed)
add_custom_target(boardtwin_python ALL COMMAND ${CMAKE_COMMAND} -E copy_if_different ${modules} ${package})
add_dependencies(boardtwin_python boardtwin_native firmware)

# By this, pytest finds the plugin in the build tree as it does once installed.
set(info ${package}-${PROJECT_VERSION}.dist-info)
file(WRITE ${info}/METADATA "Metadata-Version: 2.1\nName: boardtwin\nVersion: ${PROJECT_VERSION}\n")
file(WRITE ${info}/entry_points.txt "[pytest11]\nboardtwin = boardtwin._pytest_entry\n")
