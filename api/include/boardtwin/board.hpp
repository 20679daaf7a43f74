// Public. A board that a program drives step by step, and the running of scenario files. docs/cpp.md is the manual.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "boardtwin/part.hpp"
#include "boardtwin/result.hpp"

namespace boardtwin::api {

/// Each is the scenario key or the option of `boardtwin run` of that name, and is left alone while it is empty.
struct Options {
    std::string name{};
    std::string firmware{};
    std::string odd{};
    std::optional<std::uint32_t> base{};
    std::string symbols{};
    std::map<std::string, std::string> set{};  ///< {"clock.frequency", "4MHz"}
    std::optional<std::uint64_t> seed{};
    std::string fill{};
    std::string fidelity{};
    std::vector<std::string> allow{};
    std::vector<std::string> faults{};  ///< From power-on: "stuck: AS, level: high".
    std::string emulator{};
    std::string trace{};  ///< Nets for trace.vcd.
    std::filesystem::path bench{};
    std::filesystem::path record{};
    std::filesystem::path replay{};
    std::string observe{};  ///< Outputs of a bench's real parts that a Board will read, and that lead nowhere else.

    /// Types of your own, for the board file to name.
    std::vector<PartType> parts{};
    /// Called at least every 50 ms of simulated time, in replays too. To interrupt a call, throw: the exception comes
    /// out of that call, and a Board can go on from where it stopped. It must not use the board.
    std::function<void(Time now)> progress{};
};

/// Boards are independent, and any thread may use one. Their calls take turns, so threads add no speed.
class BOARDTWIN_PUBLIC Board {
public:
    /// A built-in name or a board file. The board is at power-on, with its firmware loaded.
    explicit Board(const std::string& board, const Options& options = {});
    Board(Board&& other) noexcept;
    Board& operator=(Board&& other) noexcept;
    /// Closes it, and passes over errors.
    ~Board();

    // Acting. A refused action throws InputError and changes nothing. After Failed the board can go on. After Lockup no
    // time passes until a `reset` or `power_cycle` step, or an `expect` of that finding.

    /// Any step of a scenario, in YAML or JSON: "press: {key: A4, for: 500ms}".
    void step(std::string_view text);
    void run_for(Time duration);
    /// Until a condition of `expect` is met: "from: terminal, text: OK". False if `within` passes first.
    bool run_until(std::string_view condition, Time within);
    /// `done` is asked now and after each `every`. It may use the board.
    bool run_until(const std::function<bool()>& done, Time within, Time every = std::chrono::milliseconds(1));
    /// Starts one channel of samples, as `play` starts a file. 1 is full scale, which on a net is 1 V.
    void play(std::span<const float> samples, int rate, std::string_view into = "mic");
    /// Queues bytes, as `send` does.
    void send(std::string_view bytes, std::string_view to = "terminal");
    /// Holds logic nets at a number, the first being bit 0, over whatever else drives them. std::nullopt lets go.
    /// As with a fault, 128 CPU clocks pass first if a net bears on a 68000's bus.
    void force(std::string_view nets, std::optional<std::uint64_t> value);
    /// Changes RAM or ROM. An address is as in a scenario: "count", "buffer+2", "$1400" or "D:$30".
    void write(std::string_view address, std::span<const std::uint8_t> bytes);

    // Looking, which changes nothing.

    Time now() const;
    Level level(std::string_view net) const;
    /// The number that "LED0..LED7" hold. A floating net reads 1.
    std::uint64_t value(std::string_view nets) const;
    /// Or the current, in a current loop.
    double voltage(std::string_view net) const;
    std::vector<std::uint8_t> read(std::string_view address, std::size_t count) const;
    /// An unsigned number of 1 to 8 bytes, in the CPU's byte order.
    std::uint64_t read_number(std::string_view address, std::size_t size = 1) const;
    bool big_endian() const;
    std::map<std::string, std::uint32_t> registers() const;
    std::map<std::string, std::uint32_t> symbols() const;
    std::vector<std::string> nets() const;
    /// Each part's name, with its type.
    std::map<std::string, std::string> parts() const;
    /// From byte number `first` on.
    Stream received(std::string_view instrument = "terminal", std::size_t first = 0) const;
    std::vector<MidiMessage> midi(std::string_view instrument = "synth") const;

    // Looking back. These replay the run from power-on, so nothing need be asked for beforehand.

    /// With their causes. It replays only if there is a new one to explain.
    std::vector<Finding> findings() const;
    /// Its status is that of the last Failed or Lockup, if there has been one. It replays as findings() does.
    Result result() const;
    /// One for each net or range in `nets`, such as "MICAMP D0..D7".
    std::vector<Trace> trace(std::string_view nets, Time from = {}, Time until = Time::max()) const;
    Audio audio(std::string_view speaker = "speaker", Time from = {}, Time until = Time::max()) const;
    /// Writes what --out does, for the run so far: result.json, report.html, NAME.mid and the rest. Gives their paths.
    std::vector<std::filesystem::path> write_files(const std::filesystem::path& folder) const;

    /// Lets go of the bench, writes its recording and what memories `save`, and frees the board. Later calls throw.
    void close();

private:
    class Impl;
    Impl& impl() const;
    std::unique_ptr<Impl> impl_;
};

/// As `boardtwin run FILE --out OUT`. A failure or a lockup is in the result; bad input and other errors are thrown.
BOARDTWIN_PUBLIC Result run_scenario(const std::filesystem::path& file, const Options& options = {},
                                     const std::filesystem::path& out = {});
/// The file itself, or the scenarios anywhere under a folder.
BOARDTWIN_PUBLIC std::vector<std::filesystem::path> find_scenarios(const std::filesystem::path& path);
/// The names of the built-in boards.
BOARDTWIN_PUBLIC std::vector<std::string> boards();

}  // namespace boardtwin::api
