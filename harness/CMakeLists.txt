boardtwin_library(harness GLOB *.cpp */*.cpp */*/*.cpp LINK boardtwin_models boardtwin_hil)

include(report/html/page/embed.cmake)
boardtwin_embed_page(boardtwin_harness report_page
    timeline.js waveforms.js piano_roll.js findings.js terminal.js processor.js speakers.js display.js main.js)
set(folder ${CMAKE_CURRENT_SOURCE_DIR}/campaign/page)
boardtwin_embed_page(boardtwin_harness campaign_page ${folder}/campaign.css ${folder}/plots.js ${folder}/campaign.js)

configure_file(runner/dask_driver.py ${BOARDTWIN_DATA_DIR}/dask_driver.py COPYONLY)
install(FILES runner/dask_driver.py DESTINATION ${CMAKE_INSTALL_DATADIR}/boardtwin)
