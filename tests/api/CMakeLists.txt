boardtwin_unit_tests(api GLOB *.cpp LINK boardtwin_api)
add_dependencies(api_tests firmware)
