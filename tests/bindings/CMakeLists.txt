# The Python package's tests run under pytest, with its own plugin, and in the Python that it is built for.
set(environment BOARDTWIN=$<TARGET_FILE:boardtwin> BOARDTWIN_UNICORN=$<BOOL:${BOARDTWIN_UNICORN}>
    PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/support)
file(GLOB files CONFIGURE_DEPENDS python/test_*.py)
foreach(file ${files})
    cmake_path(GET file STEM stem)
    add_test(NAME python.${stem} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${file}
        --boardtwin-out=${CMAKE_CURRENT_BINARY_DIR}/reports)
    set_tests_properties(python.${stem} PROPERTIES TIMEOUT 900 LABELS python ENVIRONMENT "${environment}")
endforeach()
