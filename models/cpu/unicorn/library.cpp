#include "models/cpu/unicorn/library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "formats/error.hpp"

namespace boardtwin::unicorn {

void* Library::load() {
    void* handle = dlopen(fmt::format("libunicorn.so.{}", UC_API_MAJOR).c_str(), RTLD_LAZY);
    if (handle != nullptr) return handle;
    throw InputError({}, fmt::format("this CPU needs Unicorn, which cannot be loaded: {}", dlerror()),
                     fmt::format("install libunicorn{}", UC_API_MAJOR));
}

void* Library::find(const char* name) const { return dlsym(handle_, name); }

}  // namespace boardtwin::unicorn
