#include "api/plugin.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "api/user_types.hpp"
#include "harness/data_files.hpp"
#include "harness/loaded_plugins.hpp"
#include "models/changeable_catalogue.hpp"

namespace boardtwin {

void load_plugin(const std::filesystem::path& file) {
    // With a bare name, dlopen() would search the system's folders. The library stays for the life of the process.
    const std::filesystem::path path = std::filesystem::absolute(FileName{file, {"--plugin"}}.existing());
    void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) {
        throw InputError({"--plugin"}, dlerror(), "give a shared library that was built with boardtwin::plugin");
    }
    using Entry = void (*)(std::vector<api::PartType>&);
    const auto entry = reinterpret_cast<Entry>(dlsym(library, "boardtwin_plugin_1"));
    if (entry == nullptr) {
        throw InputError({file}, "this is no plug-in for this release of boardtwin",
                         "define BOARDTWIN_PLUGIN in it, and build it with this release's headers");
    }
    std::vector<api::PartType> types;
    try {
        entry(types);
    } catch (const std::exception& error) {
        throw InputError({file}, fmt::format("the plug-in threw: {}", error.what()), "this comes from its own code");
    }
    changeable_catalogue() = catalogue_with(types, {});
    loaded_plugins().push_back(file);
}

}  // namespace boardtwin
