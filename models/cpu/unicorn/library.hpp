// Unicorn's functions. The library is loaded with the first engine: at start-up that would cost every command a third
// of its time.
#pragma once

#include <unicorn/unicorn.h>

namespace boardtwin::unicorn {

class Library {
    void* handle_ = load();

    static void* load();

public:
    /// Null if the library has no such function.
    void* find(const char* name) const;

    // They have Unicorn's own names, so that its uc_ctl_ macros work.
#define BOARDTWIN_FROM_UNICORN(name) decltype(::name)* const name = reinterpret_cast<decltype(::name)*>(find(#name))
    BOARDTWIN_FROM_UNICORN(uc_close);
    BOARDTWIN_FROM_UNICORN(uc_ctl);
    BOARDTWIN_FROM_UNICORN(uc_emu_start);
    BOARDTWIN_FROM_UNICORN(uc_emu_stop);
    BOARDTWIN_FROM_UNICORN(uc_hook_add);
    BOARDTWIN_FROM_UNICORN(uc_mem_map_ptr);
    BOARDTWIN_FROM_UNICORN(uc_open);
    BOARDTWIN_FROM_UNICORN(uc_reg_read);
    BOARDTWIN_FROM_UNICORN(uc_reg_read_batch);
    BOARDTWIN_FROM_UNICORN(uc_reg_write);
    BOARDTWIN_FROM_UNICORN(uc_strerror);
#undef BOARDTWIN_FROM_UNICORN
};

inline const Library& library() {
    static const Library loaded;
    return loaded;
}

}  // namespace boardtwin::unicorn
