// Public. What the other headers share: time, levels, and the errors that the library throws.
#pragma once

#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#define BOARDTWIN_PUBLIC __attribute__((visibility("default")))

namespace boardtwin::api {

/// Simulated time. `250ms` and the other whole std::chrono literals convert to it.
using Time = std::chrono::duration<std::int64_t, std::pico>;

enum class Level : std::uint8_t { low, high, floating, contended };
enum class Severity : std::uint8_t { note, warning, fatal };

/// The base of the others. By itself it is what gives the command exit status 3: an adapter, a full disk, or a bug.
class BOARDTWIN_PUBLIC Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A file or an argument is refused. what() has the place and a hint.
class BOARDTWIN_PUBLIC InputError : public Error {
public:
    using Error::Error;

    // The pieces of what(). Those that do not apply are empty or 0.
    std::string file;
    int line = 0;
    std::string message = what();
    std::string hint;
};

/// An expectation was not met. what() says what happened instead.
class BOARDTWIN_PUBLIC Failed : public Error {
public:
    using Error::Error;
};

/// The board has locked up. what() has the finding and its causes.
class BOARDTWIN_PUBLIC Lockup : public Failed {
public:
    using Failed::Failed;
};

BOARDTWIN_PUBLIC std::string version();
/// "250ms", as a scenario writes it.
BOARDTWIN_PUBLIC Time parse_time(std::string_view text);

}  // namespace boardtwin::api
