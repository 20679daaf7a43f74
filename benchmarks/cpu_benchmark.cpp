// The exact 68000, through the voice-midi board's bus, beside Unicorn with a counting hook. Both run one AMDF loop.
#include <benchmark/benchmark.h>
#include <unicorn/unicorn.h>

#include "models/catalogue.hpp"
#include "sim/board/board.hpp"

namespace boardtwin {
namespace {

constexpr std::uint32_t origin = 0x400;

std::vector<std::uint8_t> loop_memory() {
    std::vector<std::uint8_t> bytes(0x4000);
    const auto put = [&](std::uint32_t address, std::initializer_list<std::uint16_t> words) {
        for (const std::uint16_t word : words) {
            bytes[address++] = word >> 8;
            bytes[address++] = word & 0xFF;
        }
    };
    put(0, {0, 0x4000, 0, origin});
    put(origin, {0x327C, 0x1100, 0x347C, 0x1102, 0x4245, 0x3219, 0x925A, 0x6A02, 0x4441, 0xDA41, 0xB2F8, 0x14F6, 0x65F0,
                 0x60E4});
    put(0x14F6, {0x11C0});
    return bytes;
}

void exact_68000(benchmark::State& state) {
    // The loop changes nothing, and would be skipped if it were shorter.
    Board board(read_netlist(BOARDTWIN_SOURCE_DIR "/models/boards/voice-midi.yaml", catalogue()), {},
                {Setting::from("cpu.waiting_loops", "run", {}, {})});
    board.load({ImageFormat::binary, "loop", {{0, loop_memory()}}});
    const auto run_for = [&](Time duration) { board.kernel().run_until(board.kernel().now() + duration); };
    run_for(milliseconds(300));

    // Counting slows the core, so the instructions in a slice are counted once, outside the timing.
    constexpr Time slice = milliseconds(100);
    std::int64_t in_slice = 0;
    Subscription counter = board.processor()->watch_instructions({}, [&](std::uint32_t) { ++in_slice; });
    run_for(slice);
    counter.reset();

    while (state.KeepRunning()) run_for(slice);
    state.SetItemsProcessed(state.iterations() * in_slice);
}
BENCHMARK(exact_68000);

void unicorn_with_hook(benchmark::State& state) {
    struct Count {
        std::int64_t done = 0;
        std::int64_t limit = 0;
    } count;
    const uc_cb_hookcode_t on_instruction = [](uc_engine* running, std::uint64_t, std::uint32_t, void* user) {
        auto& counted = *static_cast<Count*>(user);
        if (++counted.done == counted.limit) uc_emu_stop(running);
    };

    const std::vector<std::uint8_t> memory = loop_memory();
    uc_engine* engine = nullptr;
    uc_hook hook = 0;
    if (uc_open(UC_ARCH_M68K, UC_MODE_BIG_ENDIAN, &engine) != UC_ERR_OK)
        return state.SkipWithError("no m68k in Unicorn");
    uc_ctl_set_cpu_model(engine, UC_CPU_M68K_M68000);
    uc_mem_map(engine, 0, memory.size(), UC_PROT_ALL);
    uc_mem_write(engine, 0, memory.data(), memory.size());
    uc_hook_add(engine, &hook, UC_HOOK_CODE, reinterpret_cast<void*>(on_instruction), &count, 1, 0);
    while (state.KeepRunning()) {
        count.limit = count.done + 5'000'000;
        if (uc_emu_start(engine, origin, 0, 0, 0) != UC_ERR_OK) state.SkipWithError("Unicorn stopped");
    }
    state.SetItemsProcessed(count.done);
    uc_close(engine);
}
BENCHMARK(unicorn_with_hook);

}  // namespace
}  // namespace boardtwin
