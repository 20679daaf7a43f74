// Hands libFuzzer the target that BOARDTWIN_FUZZ_TARGET names. An exception that escapes ends the process.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

namespace {

const boardtwin::fuzz::Target& chosen_target() {
    const char* name = std::getenv("BOARDTWIN_FUZZ_TARGET");
    for (const auto& target : boardtwin::fuzz::targets) {
        if (name != nullptr && target.name == name) return target;
    }
    std::fputs("BOARDTWIN_FUZZ_TARGET must name a folder of tests/fuzz/corpus\n", stderr);
    std::_Exit(2);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const auto& target = chosen_target();
    boardtwin::fuzz::accepts([&] { target.run({reinterpret_cast<const char*>(data), size}); });
    return 0;
}
