// What every program monitor is, and what they share.
#pragma once

#include <memory>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include "harness/diagnosis/monitors/shadow_memory.hpp"
#include "harness/diagnosis/wording.hpp"

namespace boardtwin {

struct Scene {
    explicit Scene(Board& its_board);

    /// A finding at the effect's time and place. Those of one kind fold together unless their `site`s differ.
    Finding draft(FindingKind kind, const Effect& effect, const std::string& site = "") const;
    /// The same, with a site for each instruction, up to a number that a reader can take in.
    Finding draft_at_site(FindingKind kind, const Effect& effect);
    /// Whether a report would only be counted, so that it needs no words.
    bool is_repeat(const Finding& finding) const;
    void report(Finding finding);
    void add_causes(Finding& finding, const std::vector<std::string>& lines) const;
    bool is_general(const Place& place) const {
        return place.is_register() && registers[place.at].role == ProgramProbe::Register::Role::general;
    }
    /// Whether a key is down.
    bool is_touched() const;

    Board& board;
    Processor& cpu;
    ProgramProbe& probe;
    const std::vector<ProgramProbe::Register>& registers;
    std::string cpu_name;
    std::uint32_t flags = 0;  ///< The index of that register.
    Wording words;
    ShadowMemory memory;

    /// The bits of each register that the monitors follow.
    RegisterWords undefined{};
    RegisterWords clobbered{};
    /// The CPU is executing what is no program, so whatever it does next is no news.
    bool derailed = false;
    /// The flows of the present effect that handle undefined bits, or bytes with something left to teach.
    std::vector<const Flow*> news;
    /// The present effect has changed what a monitor knows or counts, and might again if it were repeated.
    bool taught = false;
    /// The scenario has a fault that will pass, so what the wiring does now proves nothing about later.
    bool faults_may_end = false;
    /// Goes up whenever a key is pressed or a byte is sent to the board.
    std::int64_t outside_events = 0;
    std::vector<const Pin*> keys;

private:
    std::set<std::pair<FindingKind, std::uint32_t>> sites_;
    std::set<std::pair<FindingKind, std::string>> reported_;
};

inline bool any_bit_in(const RegisterWords& words) {
    return std::accumulate(words.begin(), words.end(), 0U, std::bit_or()) != 0;
}

class Monitor {
public:
    explicit Monitor(Scene& scene) : scene_(scene) {}
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;
    virtual ~Monitor() = default;

    virtual void see(const Effect& /*effect*/) {}
    /// Once every look_period.
    virtual void look() {}
    virtual void power_on() {}

protected:
    Scene& scene() const { return scene_; }

private:
    Scene& scene_;
};

/// unset-vector, wild-jump
std::unique_ptr<Monitor> make_course_monitor(Scene& scene);
/// uninitialised-read
std::unique_ptr<Monitor> make_value_monitor(Scene& scene);
/// code-overwrite, stack-overflow
std::unique_ptr<Monitor> make_write_monitor(Scene& scene);
/// clobbered-register, interrupt-storm
std::unique_ptr<Monitor> make_handler_monitor(Scene& scene);
/// reset-loop, not-running
std::unique_ptr<Monitor> make_restart_monitor(Scene& scene);
/// stuck-poll
std::unique_ptr<Monitor> make_poll_monitor(Scene& scene);

}  // namespace boardtwin
