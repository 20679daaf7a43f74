# What is installed beside the programs, boards and firmware, and the Debian package. docs/installing.md has the layout.
add_custom_target(product)  # All that must be built before installing.
add_dependencies(product boardtwin boardtwin_shared)

install(DIRECTORY scenarios ${BOARDTWIN_DATA_DIR}/schemas ${BOARDTWIN_DATA_DIR}/completion
    DESTINATION ${CMAKE_INSTALL_DATADIR}/boardtwin)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE PATTERN .* EXCLUDE PATTERN build EXCLUDE)
install(FILES README.md LICENSE TYPE DOC)

# Where zsh and Python look depends on the prefix, which `cmake --install --prefix` gives only later.
install(CODE [[
    set(zsh_folder site-functions)
    if(CMAKE_INSTALL_PREFIX STREQUAL "/usr")
        set(zsh_folder vendor-completions)
    endif()]])
set(completion cli/completion/boardtwin)
install(FILES ${completion}.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME boardtwin)
install(FILES ${completion}.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder} RENAME _boardtwin)
install(FILES ${completion}.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)

if(BOARDTWIN_PYTHON)
    add_dependencies(product boardtwin_python)
    execute_process(COMMAND ${Python_EXECUTABLE} -c "import site; print(*site.getsitepackages(), sep=';', end='')"
        OUTPUT_VARIABLE python_path COMMAND_ERROR_IS_FATAL ANY)
    configure_file(cmake/python_folder.cmake.in python_folder.cmake @ONLY)
    install(SCRIPT ${PROJECT_BINARY_DIR}/python_folder.cmake)

    # The extension finds libboardtwin beside it in a wheel, and otherwise in the prefix.
    cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE libraries)
    set_target_properties(boardtwin_native PROPERTIES INSTALL_RPATH "$ORIGIN;$ORIGIN/../../../../${libraries}")
    install(TARGETS boardtwin_native DESTINATION \${python_folder}/boardtwin)
    install(DIRECTORY bindings/python/boardtwin ${PROJECT_BINARY_DIR}/python/boardtwin-${PROJECT_VERSION}.dist-info
        DESTINATION \${python_folder} PATTERN __pycache__ EXCLUDE)
endif()

file(READ LICENSE licence)
configure_file(packaging/debian/copyright.in copyright @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/copyright TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_CONTACT "The boardtwin authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "simulator of small microprocessor boards")
set(CPACK_PACKAGE_DESCRIPTION "Runs the firmware image that goes into the real chip, scripts the world around
the board, and says why it locked up. With boards, firmware, a Python package,
a pytest plugin and a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "bash-completion, python3-distributed, python3-matplotlib, python3-numpy, python3-pytest, sigrok-cli")
set(control ${PROJECT_SOURCE_DIR}/packaging/debian)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/triggers)
if(BOARDTWIN_PYTHON)
    math(EXPR next_minor "${Python_VERSION_MINOR} + 1")
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3 (>= 3.${Python_VERSION_MINOR}), python3 (<< 3.${next_minor})")
    list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/postinst ${control}/prerm)
endif()
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
