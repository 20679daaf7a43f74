#pragma once

#include <string>
#include <vector>

namespace boardtwin {

/// The files that --plugin has named. They are inputs of every run, though no scenario names them.
inline std::vector<std::string>& loaded_plugins() {
    static std::vector<std::string> files;
    return files;
}

}  // namespace boardtwin
