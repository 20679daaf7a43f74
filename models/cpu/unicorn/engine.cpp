#include "models/cpu/unicorn/engine.hpp"

#include <dlfcn.h>
#include <sys/mman.h>

#include <new>

namespace boardtwin::unicorn {
namespace {

constexpr std::size_t usual_buffer = std::size_t{1} << 30, small_buffer = 128 << 20;

bool has_room_for(std::size_t bytes) {
    constexpr std::size_t spare = 16 << 20;
    void* trial = mmap(nullptr, bytes + spare, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes + spare) == 0;
}

bool stands_in_for(const char* name) {
    const void* own = library().find(name);
    const void* first = dlsym(RTLD_DEFAULT, name);
    return first != nullptr && first != own;
}

void start_translator(const char* name, uc_engine* engine, unsigned long size) {
    const auto own = reinterpret_cast<void (*)(uc_engine*, unsigned long)>(library().find(name));
    own(engine, has_room_for(usual_buffer + 4 * small_buffer) ? size : small_buffer);
}

}  // namespace

Engine::Engine(uc_arch architecture, int mode, int model) {
    const bool stands_in = stands_in_for("tcg_exec_init_arm");
    if (!has_room_for(stands_in ? small_buffer : usual_buffer)) throw std::bad_alloc();
    uc_engine* opened = nullptr;
    require(library().uc_open(architecture, static_cast<uc_mode>(mode), &opened));
    engine_.reset(opened);
    require(library().uc_ctl_set_cpu_model(opened, model));
}

// Unicorn 2.0 reserves 1 GiB for translated code, and ends the process if it cannot, as under `ulimit -v`. Its API has
// no way to ask for less, but it finds the function that takes the size through the dynamic linker, and so finds these.
#pragma GCC visibility push(default)
extern "C" {
void tcg_exec_init_arm(uc_engine* engine, unsigned long size) { start_translator(__func__, engine, size); }
void tcg_exec_init_m68k(uc_engine* engine, unsigned long size) { start_translator(__func__, engine, size); }
void tcg_exec_init_riscv32(uc_engine* engine, unsigned long size) { start_translator(__func__, engine, size); }
}
#pragma GCC visibility pop

}  // namespace boardtwin::unicorn
