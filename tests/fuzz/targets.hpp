// The fuzz targets. Each gives any bytes to a parser and checks what comes back. Only InputError may come out.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace boardtwin::fuzz {

void document(std::string_view input);
void gdb_packets(std::string_view input);
void image(std::string_view input);
void midi(std::string_view input);
void pod_frames(std::string_view input);
void quantity(std::string_view input);
void recording(std::string_view input);
void sigrok_session(std::string_view input);
void symbols(std::string_view input);
void text(std::string_view input);
void vcd(std::string_view input);

struct Target {
    std::string_view name;  ///< Also that of its folder in corpus/, and of its dictionary.
    void (*run)(std::string_view input);
};

constexpr Target targets[] = {{"document", document},
                              {"gdb", gdb_packets},
                              {"image", image},
                              {"midi", midi},
                              {"pod", pod_frames},
                              {"quantity", quantity},
                              {"recording", recording},
                              {"sr", sigrok_session},
                              {"symbols", symbols},
                              {"text", text},
                              {"vcd", vcd}};

/// False if `parse` throws InputError, which must have a hint and be safe to print.
bool accepts(const std::function<void()>& parse);
/// Throws std::logic_error unless it holds.
void require(bool holds, const char* what);
/// In a folder that lasts as long as the process.
std::filesystem::path as_file(const std::string& name, std::string_view content);

}  // namespace boardtwin::fuzz
