// Owns one Unicorn engine.
#pragma once

#include <memory>
#include <new>
#include <stdexcept>
#include <string>

#include "models/cpu/unicorn/library.hpp"

namespace boardtwin::unicorn {

/// For the calls that no firmware can make fail.
inline void require(uc_err error) {
    if (error == UC_ERR_NOMEM) throw std::bad_alloc();
    if (error != UC_ERR_OK) throw std::runtime_error(std::string("Unicorn: ") + library().uc_strerror(error));
}

class Engine {
public:
    Engine(uc_arch architecture, int mode, int model);

    uc_engine* get() const { return engine_.get(); }

    /// For all addresses. No exception may leave a hook, since generated code cannot be unwound.
    template <typename Callback>
    uc_hook hook(int type, Callback* callback, void* user) {
        uc_hook made = 0;
        require(library().uc_hook_add(get(), &made, type, reinterpret_cast<void*>(callback), user, 1, 0));
        return made;
    }

private:
    struct Close {
        void operator()(uc_engine* engine) const { library().uc_close(engine); }
    };
    std::unique_ptr<uc_engine, Close> engine_;
};

}  // namespace boardtwin::unicorn
