#include "harness/debug/gdb_server.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "harness/debug/debugger.hpp"
#include "harness/debug/escape_filter.hpp"
#include "harness/debug/gdb_fields.hpp"
#include "harness/debug/gdb_link.hpp"
#include "harness/debug/gdb_registers.hpp"
#include "harness/debug/gdb_requests.hpp"

namespace boardtwin {
namespace {

/// The signals are GDB's own numbers: 2 is SIGINT, 5 SIGTRAP and 10 SIGBUS.
std::string stop_reply(const Stop& stop) {
    const Watchpoint& watch = stop.watchpoint;
    switch (stop.why) {
        case Stop::Why::breakpoint: return "T05swbreak:;";
        case Stop::Why::watchpoint:
            return fmt::format("T05{}watch:{:x};", !watch.reads ? "" : watch.writes ? "a" : "r", watch.address);
        case Stop::Why::interrupt: return "T02";
        case Stop::Why::lockup: return "T0a";
        case Stop::Why::start_of_run: return "T05replaylog:begin;";
        case Stop::Why::step: break;
    }
    return "T05";
}

class GdbServer : public Debugger::Client, public gdb::Debuggee {
public:
    GdbServer(const Scenario& scenario, std::uint16_t port) : link_(port), debugger_(scenario, *this) {}
    RunResult run() { return debugger_.run(); }

private:
    Motion stopped(const Stop& stop) override {
        if (!std::exchange(announced_, true)) {
            fmt::print(stderr, "waiting for GDB: target remote 127.0.0.1:{}\n", link_.port());
        }
        link_.send(stop_reply(stop));
        for (;;) {
            if (!link_.connected()) {
                debugger_.points = {};
                if (!link_.accept_client()) return Motion::quit;
            }
            const std::optional<std::string> packet = link_.receive();
            if (!packet || *packet == "D") {
                if (packet) link_.send("OK");
                link_.hang_up();
            } else if (const std::optional<Motion> motion = gdb::motion_of(*packet)) {
                return *motion;
            } else {
                link_.send(responder_.answer(*packet));
                if (*packet == "QStartNoAckMode") link_.stop_acknowledging();
            }
        }
    }

    bool wants_stop() override { return announced_ && link_.interrupt_requested(); }

    void say(const std::string& text) override {
        std::fputs(text.c_str(), stderr);
        constexpr std::size_t piece = 1000;
        for (std::size_t at = 0; at < text.size(); at += piece) link_.send("O" + gdb::to_hex(text.substr(at, piece)));
    }

    void show(std::uint8_t byte) override {
        std::fputs(filter_.pass(byte).c_str(), stdout);
        std::fflush(stdout);
    }

    GdbRegisters layout() const { return {debugger_.processor_type().gdb, debugger_.processor().registers()}; }
    std::string description() const override { return layout().target_xml; }
    bool big_endian() const override { return debugger_.processor().big_endian(); }
    const SymbolTable& symbols() const override { return debugger_.symbols(); }
    std::optional<std::uint8_t> peek(std::uint32_t address) const override {
        return debugger_.processor().peek(address);
    }

    std::string time_text() const override {
        return fmt::format("{:.9f} s after power-on; clock {}\n", debugger_.now().seconds(),
                           debugger_.processor().cycles());
    }

    std::vector<std::uint32_t> registers() const override {
        const std::vector<Processor::Register> all = debugger_.processor().registers();
        std::vector<std::uint32_t> values;
        for (const std::size_t index : layout().indices) values.push_back(all.at(index).value);
        return values;
    }

    bool write_register(std::size_t number, std::uint32_t value) override {
        return explained(debugger_.write_register(layout().indices[number], value));
    }
    bool write_memory(std::uint32_t address, const std::string& bytes) override {
        return explained(debugger_.write_memory(address, bytes));
    }

    /// The protocol's refusal has no room for a reason, so that goes to our own output.
    bool explained(bool written) const {
        if (written) return true;
        fmt::print(stderr, "write refused: {}\n",
                   debugger_.between_instructions()
                       ? "only RAM and ROM can be written from GDB"
                       : "the CPU is not between two instructions; use reverse-stepi or stepi first");
        return false;
    }

    GdbLink link_;
    Debugger debugger_;
    gdb::Responder responder_{*this, debugger_.points};
    EscapeFilter filter_;
    bool announced_ = false;
};

}  // namespace

RunResult serve_gdb(const Scenario& scenario, std::uint16_t port) { return GdbServer(scenario, port).run(); }

}  // namespace boardtwin
