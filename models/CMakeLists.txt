add_subdirectory(cpu/m68000)
add_subdirectory(cpu/mcs51)
boardtwin_library(models
    GLOB *.cpp
        analog/*.cpp
        audio/*.cpp
        cpu/m68000/part/*.cpp
        cpu/mcs51/part/*.cpp
        cpu/mcu/*.cpp
        cpu/pic18/*.cpp
        cpu/pic18/*/*.cpp
        cpu/msp430/*.cpp cpu/msp430/*/*.cpp
        digital/*.cpp
        instruments/*.cpp
        midi/*.cpp
        soc/*.cpp
    LINK boardtwin_sim boardtwin_m68000 boardtwin_mcs51)

if(BOARDTWIN_UNICORN)
    file(GLOB sources CONFIGURE_DEPENDS cpu/unicorn/*.cpp cpu/unicorn/*/*.cpp)
    target_sources(boardtwin_models PRIVATE ${sources})
    boardtwin_compile_together(boardtwin_models ${sources})
    # A program loads Unicorn when it needs it, and must then offer it the functions of cpu/unicorn/engine.cpp.
    target_include_directories(boardtwin_models SYSTEM PUBLIC ${UNICORN_INCLUDE_DIRS})
    target_link_libraries(boardtwin_models PUBLIC ${CMAKE_DL_LIBS})
    target_link_options(boardtwin_models INTERFACE LINKER:--export-dynamic-symbol=tcg_exec_init_*)
    target_compile_definitions(boardtwin_models PRIVATE BOARDTWIN_UNICORN)
endif()

add_subdirectory(rtl)
target_link_libraries(boardtwin_models PUBLIC boardtwin_rtl)

file(GLOB boards CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} boards/*.yaml)
foreach(board ${boards})
    configure_file(${board} ${BOARDTWIN_DATA_DIR}/${board} COPYONLY)
endforeach()
install(FILES ${boards} DESTINATION ${CMAKE_INSTALL_DATADIR}/boardtwin/boards)
