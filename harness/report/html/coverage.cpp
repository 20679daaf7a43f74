#include "harness/report/html/coverage.hpp"

#include <set>

#include "harness/report/html/label.hpp"

namespace boardtwin::html {
namespace {

class CodeFinder {
public:
    CodeFinder(Sites& sites, Processor& processor, const SymbolTable& symbols) : sites_(sites), processor_(processor) {
        std::set<std::uint32_t> code;
        for (const Symbol& symbol : symbols.all()) {
            if (symbol.kind == Symbol::Kind::code) code.insert(symbol.value);
            if (symbol.kind == Symbol::Kind::data) data_.insert(symbol.value);
        }
        for (const std::uint32_t address : code) data_.erase(address);
        for (const auto& [address, site] : sites_) add_successors(address, site.instruction);
        follow();
        for (const std::uint32_t address : code) {
            if (sites_.size() >= most_sites || !looks_like_routine(address)) continue;
            pending_.push_back(address);
            follow();
        }
    }

private:
    /// Empty where there is no instruction, or one would overlap known code or start at a data label.
    std::optional<Processor::Instruction> new_instruction(std::uint32_t address) {
        const auto above = sites_.upper_bound(address);
        if (above != sites_.begin()) {
            const auto& [start, site] = *std::prev(above);
            if (address - start < static_cast<std::uint32_t>(std::max(site.instruction.size, 1))) return std::nullopt;
        }
        Processor::Instruction instruction = processor_.instruction_at(address);
        const bool overlaps = above != sites_.end() && above->first < address + instruction.size;
        return instruction.size == 0 || overlaps || data_.contains(address) ? std::nullopt
                                                                            : std::optional(std::move(instruction));
    }

    /// Tables and strings have code labels too, but seldom read as instructions up to a jump or a return.
    bool looks_like_routine(std::uint32_t address) {
        for (; effort_ > 0; --effort_) {
            const std::optional<Processor::Instruction> instruction = new_instruction(address);
            if (!instruction || !instruction->continues) return instruction.has_value();
            address += instruction->size;
        }
        return false;
    }

    void add_successors(std::uint32_t address, const Processor::Instruction& instruction) {
        if (instruction.target) pending_.push_back(*instruction.target);
        if (instruction.continues) pending_.push_back(address + instruction.size);
    }

    void follow() {
        while (!pending_.empty() && sites_.size() < most_sites) {
            const std::uint32_t address = pending_.back();
            pending_.pop_back();
            if (std::optional<Processor::Instruction> instruction = new_instruction(address)) {
                add_successors(address, *instruction);
                sites_[address].instruction = std::move(*instruction);
            }
        }
    }

    Sites& sites_;
    Processor& processor_;
    std::set<std::uint32_t> data_;
    std::vector<std::uint32_t> pending_;
    std::size_t effort_ = 4 * most_sites;  // Many labels in one long table would each read all of it.
};

}  // namespace

Json coverage_json(Sites sites, Processor& processor, const SymbolTable& symbols) {
    if (sites.empty()) return {};
    const CodeFinder finder(sites, processor, symbols);
    std::set<std::uint32_t> routines;
    for (const auto& entry : sites) {
        if (entry.second.instruction.calls && entry.second.instruction.target)
            routines.insert(*entry.second.instruction.target);
    }

    std::vector<Json> groups, lines;
    std::string name;
    const auto close_group = [&] {
        if (!lines.empty())
            groups.push_back(Json::object({{"name", label(name)}, {"lines", std::exchange(lines, {})}}));
    };
    std::uint32_t expected = 0;
    bool after_handler = false;
    for (const auto& [address, site] : sites) {
        std::string owner = symbols.describe(address);
        if (symbols.find(owner) == nullptr) owner = owner.substr(0, owner.rfind('+'));
        if (owner != name || (owner.empty() && (address != expected || after_handler || routines.contains(address)))) {
            close_group();
        }
        name = std::move(owner);
        expected = address + site.instruction.size;
        after_handler = site.instruction.ends_handler;
        lines.push_back(
            Json::array({address, site.instruction.text, site.runs, site.cycles,
                         site.instruction.target ? label(symbols.describe(*site.instruction.target), 60) : ""}));
    }
    close_group();
    return Json::object({{"groups", groups}, {"cut", sites.size() >= most_sites}});
}

}  // namespace boardtwin::html
