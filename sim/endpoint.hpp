// Lets the parts on one net find each other, so that they can exchange transactions in place of edges.
#pragma once

#include <map>
#include <vector>

#include "sim/net.hpp"

namespace boardtwin {

template <typename Role>
class Endpoint {
public:
    Endpoint(const Pin& pin, Role& role) : pin_(pin) { all()[&pin] = &role; }
    Endpoint(const Endpoint&) = delete;
    Endpoint& operator=(const Endpoint&) = delete;
    ~Endpoint() { all().erase(&pin_); }

    /// As the net is joined now, in the order of its pins.
    static std::vector<Role*> on(const Net& net) {
        std::vector<Role*> found;
        for (const Pin* pin : net.pins()) {
            if (const auto entry = all().find(pin); entry != all().end()) found.push_back(entry->second);
        }
        return found;
    }

private:
    static std::map<const Pin*, Role*>& all() {
        static std::map<const Pin*, Role*> endpoints;
        return endpoints;
    }

    const Pin& pin_;
};

}  // namespace boardtwin
