// What a program adds to a scenario that it runs through the library. It holds in the replays too.
#pragma once

#include <functional>
#include <memory>

namespace boardtwin {

class PartRegistry;
class Session;

struct Host {
    /// In place of the catalogue.
    std::shared_ptr<const PartRegistry> parts;
    /// In place of the steps, which then only say what the board must be prepared for.
    std::function<void(Session&)> script;
    /// Called now and then as time passes.
    std::function<void(Session&)> tick;
};

}  // namespace boardtwin
