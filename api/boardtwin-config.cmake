include(${CMAKE_CURRENT_LIST_DIR}/boardtwin-targets.cmake)
