boardtwin_unit_tests(harness GLOB *.cpp */*.cpp LINK boardtwin_harness)
