// A public Board: what can be read off it as it stands.
#include <fmt/format.h>

#include "api/actions.hpp"
#include "api/board_impl.hpp"
#include "formats/byte_order.hpp"
#include "sim/board/addresses.hpp"

namespace boardtwin {
namespace {

void check_look(LiveBoard& live, const char* key, std::string_view subject) {
    if (live.scenario().bench) live.check_bench(step_from_keys("expect", {{key, std::string(subject)}}));
}

const StreamLog& log_of(LiveBoard& live, std::string_view instrument) {
    return *live.session().stream({Node::Kind::scalar, {}, "", std::string(instrument)}).log;
}

}  // namespace

namespace api {

Time Board::now() const {
    return impl().use([](LiveBoard& live) { return to_public(live.session().now()); });
}

Level Board::level(std::string_view net) const {
    return impl().use([&](LiveBoard& live) {
        live.session().board().net(net, {});  // Refuses a range.
        check_look(live, "net", net);
        return to_public(*find_logic_nets(live.session().board(), net).front());
    });
}

std::uint64_t Board::value(std::string_view nets) const {
    return impl().use([&](LiveBoard& live) {
        const Nets found = find_logic_nets(live.session().board(), nets);
        check_look(live, "net", nets);
        std::uint64_t number = 0;
        for (std::size_t bit = 0; bit < found.size(); ++bit) number |= std::uint64_t{found[bit]->high()} << bit;
        return number;
    });
}

double Board::voltage(std::string_view net) const {
    return impl().use([&](LiveBoard& live) {
        const Net& found = live.session().board().net(net, {});
        check_look(live, "voltage", net);
        return found.value(live.session().now());
    });
}

std::vector<std::uint8_t> Board::read(std::string_view address, std::size_t count) const {
    return impl().use([&](LiveBoard& live) {
        Processor& processor = live.session().processor({});
        check_look(live, "memory", address);
        const std::uint32_t first = find_data_address(live.session().board(), address, {});
        constexpr std::size_t most_bytes = std::size_t{1} << 28;
        if (count > most_bytes) throw boardtwin::InputError({}, "that is more than 256 MiB", "read less at a time");
        std::vector<std::uint8_t> bytes;
        for (std::uint32_t at = first; bytes.size() < count; ++at) {
            const std::optional<std::uint8_t> byte = processor.peek(at);
            if (!byte) {
                throw boardtwin::InputError({}, "nothing can be read at " + address_text(live.session().board(), at),
                                            "no memory or register is selected there");
            }
            bytes.push_back(*byte);
        }
        return bytes;
    });
}

std::uint64_t Board::read_number(std::string_view address, std::size_t size) const {
    if (size < 1 || size > 8) throw InputError(fmt::format("a number has 1 to 8 bytes, not {}", size));
    const std::vector<std::uint8_t> bytes = read(address, size);
    return formats::to_number(std::string(bytes.begin(), bytes.end()),
                              big_endian() ? formats::ByteOrder::big : formats::ByteOrder::little);
}

bool Board::big_endian() const {
    return impl().use([](LiveBoard& live) { return live.session().processor({}).big_endian(); });
}

std::map<std::string, std::uint32_t> Board::registers() const {
    return impl().use([](LiveBoard& live) {
        check_look(live, "reaches", "0");
        std::map<std::string, std::uint32_t> values;
        for (const Processor::Register& each : live.session().processor({}).registers()) values[each.name] = each.value;
        return values;
    });
}

std::map<std::string, std::uint32_t> Board::symbols() const {
    return impl().use([](LiveBoard& live) {
        std::map<std::string, std::uint32_t> values;
        const SymbolTable& table = live.session().board().symbols();
        for (const Symbol& symbol : table.all()) values[symbol.name] = table.find(symbol.name)->value;
        return values;
    });
}

std::vector<std::string> Board::nets() const {
    return impl().use([](LiveBoard& live) {
        std::vector<std::string> names;
        for (const Net* net : live.session().board().named_nets()) names.push_back(net->name());
        return names;
    });
}

std::map<std::string, std::string> Board::parts() const {
    return impl().use([](LiveBoard& live) {
        std::map<std::string, std::string> types;
        for (const auto& part : live.session().board().parts()) types[part->name()] = part->type().name;
        return types;
    });
}

Stream Board::received(std::string_view instrument, std::size_t first) const {
    return impl().use([&](LiveBoard& live) { return bytes_in(log_of(live, instrument), first); });
}

std::vector<MidiMessage> Board::midi(std::string_view instrument) const {
    return impl().use([&](LiveBoard& live) {
        const StreamLog& log = log_of(live, instrument);
        if (log.content() == ByteSink::Content::midi) return messages_in(log);
        throw boardtwin::InputError({}, log.name() + " does not receive MIDI",
                                    "ask for the bytes that it has received");
    });
}

}  // namespace api
}  // namespace boardtwin
