boardtwin_library(sim GLOB *.cpp */*.cpp LINK boardtwin_formats PkgConfig::SYSTEMC Eigen3::Eigen)
if(BOARDTWIN_SANITIZE)
    # The tests spend much of their time here, which repays the slower compile.
    target_compile_options(boardtwin_sim PRIVATE -O1)
endif()
