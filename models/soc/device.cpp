#include "models/soc/device.hpp"

#include <fmt/format.h>

namespace boardtwin::soc {

BusSlave::BusSlave(const PartContext& context, std::int64_t size)
    : Part(context), base_(parameters().integer("base")), size_((size + 3) / 4 * 4), endpoint_(pin("BUS"), *this) {
    if (base_ % 4 != 0 || std::int64_t{base_} + size_ > std::int64_t{1} << 32) {
        throw InputError(parameters().where("base"),
                         fmt::format("{} cannot cover ${:X} bytes from ${:X}", name(), size_, base_),
                         "base is a multiple of 4, and the last byte is at $FFFFFFFF or below");
    }
}

ParameterSpec base_parameter(const char* initial) {
    return integer_parameter("base", initial, 0, 0xFFFFFFFF, "its first address on the bus").fixed();
}

}  // namespace boardtwin::soc
