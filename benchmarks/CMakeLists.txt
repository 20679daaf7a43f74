if(BOARDTWIN_UNICORN)
    add_executable(cpu_benchmark cpu_benchmark.cpp)
    target_link_libraries(cpu_benchmark PRIVATE benchmark::benchmark_main boardtwin_models PkgConfig::UNICORN)
    target_compile_definitions(cpu_benchmark PRIVATE BOARDTWIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endif()

add_executable(sweep_accuracy sweep_accuracy.cpp)
target_link_libraries(sweep_accuracy PRIVATE boardtwin_harness)
target_compile_definitions(sweep_accuracy PRIVATE BOARDTWIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
