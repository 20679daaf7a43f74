# Joins styles and scripts into one page, and writes a source file that holds it.

# The SHA-256 of `text` in base 64, by which a Content-Security-Policy names the one script or style that may run.
function(boardtwin_policy_hash out text)
    set(alphabet ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/)
    string(SHA256 hex "${text}")
    set(digits "")
    foreach(index RANGE 42)
        math(EXPR first "${index} / 2 * 3")
        string(SUBSTRING "${hex}00" ${first} 3 twelve_bits)
        math(EXPR value "(0x${twelve_bits} >> (6 - ${index} % 2 * 6)) & 63")
        string(SUBSTRING ${alphabet} ${value} 1 digit)
        string(APPEND digits ${digit})
    endforeach()
    set(${out} "sha256-${digits}=" PARENT_SCOPE)
endfunction()

# boardtwin_embed_page(TARGET NAME files...) gives the target `const char* html::NAME()`. The files are added to those that
# every page has, and relative ones are in this folder.
function(boardtwin_embed_page target page_name)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${page_name}.cpp)
    target_sources(${target} PRIVATE ${source})
    foreach(name page.html page.css dom.js ${ARGN})
        cmake_path(ABSOLUTE_PATH name BASE_DIRECTORY ${CMAKE_CURRENT_FUNCTION_LIST_DIR} OUTPUT_VARIABLE file)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
        file(READ ${file} text)
        string(REGEX REPLACE ".*\\." "" language ${name})
        string(APPEND page_${language} "${text}")
    endforeach()
    boardtwin_policy_hash(css_hash "${page_css}")
    boardtwin_policy_hash(js_hash "${page_js}")
    string(CONFIGURE "${page_html}" page @ONLY)
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
namespace boardtwin::html {
const char* @page_name@() { return R"page(@page@)page"; }
}
]])
endfunction()
