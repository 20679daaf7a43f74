// `boardtwin completion`. The shells' scripts know nothing of the commands: at each Tab they pass the words so far to
// `boardtwin __complete`, which reads the parser's own definitions.
#include "cli/completion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "cli/commands.hpp"
#include "formats/text.hpp"
#include "harness/faults/emulator.hpp"
#include "harness/scenario/scenario.hpp"
#include "hil/kinds.hpp"
#include "models/catalogue.hpp"
#include "sim/board/netlist.hpp"

namespace boardtwin::cli {
namespace {

class Completer {
public:
    /// `before` are the words that are finished.
    Completer(const CLI::App& app, std::span<const std::string> before) : command_(&app) {
        for (const std::string& word : before) take(word);
    }

    void complete(const std::string& word) {
        word_ = word;
        const std::size_t equals = word.find('=');
        if (awaited_ != nullptr) return offer_values(*awaited_, word);
        if (!word.starts_with('-')) {
            for (const CLI::App* command : command_->get_subcommands({})) {
                if (!command->get_group().empty()) offer(command->get_name(), command->get_description());
            }
            if (const CLI::Option* option = positional()) offer_values(*option, word);
        } else if (equals == std::string::npos) {
            for (const CLI::Option* option : command_->get_options()) {
                for (const std::string& name : option->get_lnames()) offer("--" + name, option->get_description());
            }
        } else if (const CLI::Option* option = option_named(word.substr(0, equals))) {
            lead_ = word.substr(0, equals + 1);
            offer_values(*option, word.substr(equals + 1));
        }
    }

    void print() const { fmt::print("{}\n{}", paths_, offers_); }

private:
    void take(const std::string& word) {
        if (awaited_ != nullptr) return note(*std::exchange(awaited_, nullptr), word);
        if (word.starts_with('-')) {
            const std::size_t equals = word.find('=');
            const CLI::Option* option = option_named(word.substr(0, equals));
            if (option == nullptr || option->get_items_expected_max() == 0) return;
            if (equals != std::string::npos) return note(*option, word.substr(equals + 1));
            awaited_ = option;
            return;
        }
        for (const CLI::App* command : command_->get_subcommands({})) {
            if (command->get_name() != word) continue;
            command_ = command;
            return;
        }
        if (const CLI::Option* option = positional()) note(*option, word);
        ++positionals_;
    }

    /// The program's own options may also follow a command.
    const CLI::Option* option_named(const std::string& name) const {
        const CLI::Option* option = nullptr;
        for (const CLI::App* app = command_; app != nullptr && option == nullptr; app = app->get_parent())
            option = app->get_option_no_throw(name);
        return option;
    }

    void note(const CLI::Option& option, const std::string& value) {
        if (option.get_type_name() == "BOARD") board_ = value;
        if (option.get_name() == "scenario") scenario_ = value;
    }

    /// The one that the next plain word would fill.
    const CLI::Option* positional() const {
        int room = 0;
        for (const CLI::Option* option : command_->get_options()) {
            if (option->get_positional() && (room += option->get_items_expected_max()) > positionals_) return option;
        }
        return nullptr;
    }

    /// The board that the words name, or their scenario does; else one with no parts.
    Netlist netlist() const {
        try {
            if (!board_.empty()) return read_netlist(find_board({board_}), catalogue());
            const std::optional<FileName> board = read_scenario(scenario_).board;
            if (board) return read_netlist(find_board(*board), catalogue());
        } catch (const InputError&) {
            // The command will say what is wrong, once it is run.
        }
        return {};
    }

    void offer(const std::string& value, std::string_view help = {}) {
        const std::string whole = lead_ + value;
        if (to_lower(whole).starts_with(to_lower(word_))) {
            offers_ += fmt::format("{}\t{}\n", printable(whole), printable(help));
        }
    }
    void offer_all(const std::vector<std::string>& values) {
        for (const std::string& value : values) offer(value);
    }

    /// By the name that the help gives the value.
    void offer_values(const CLI::Option& option, const std::string& typed) {
        std::string type = option.get_type_name();
        if (option.get_name() == "--firmware") offer_firmware();
        if (type == "FILE" || type == "PATH" || type == "BOARD") paths_ = "files";
        if (type == "DIR") paths_ = "folders";
        if (type == "SWITCHES") offer_all({"all", "none"});
        if (type == "SWITCHES") offer_list(difference_names(), typed);
        if (type == "BOARD") {
            for (const std::filesystem::path& file : built_in_boards()) offer(file.stem());
        } else if (type == "TYPE") {
            for (const PartType& part : catalogue().all()) offer(part.name, part.summary);
        } else if (type == "ADAPTER") {
            for (const hil::AdapterKind& kind : hil::adapter_kinds()) offer(kind.name, kind.summary);
        } else if (type.starts_with("PART.PARAM")) {
            offer_settings(typed);
        } else if (type == "PART=FILE" && typed.find('=') != std::string::npos) {
            paths_ = "files";
        } else if (type.starts_with("PART") || type.starts_with("NETS")) {
            offer_board_names(type, typed);
        } else if (type.find('|') != std::string::npos) {
            std::replace(type.begin(), type.end(), '|', ' ');
            offer_all(split_names(type));
        }
    }

    void offer_firmware() {
        offer("none");
        if (const std::string board = netlist().name; !board.empty()) offer_all(built_in_firmware(board));
    }

    void offer_settings(const std::string& typed) {
        const std::size_t equals = typed.find('=');
        for (const Netlist::Part& part : netlist().parts) {
            for (const ParameterSpec& spec : part.type->parameters) {
                const std::string name = part.name + "." + spec.name;
                if (equals == std::string::npos) offer(name + "=", spec.summary);
                if (equals == std::string::npos || !same_name(name, typed.substr(0, equals))) continue;
                for (const std::string& choice : spec.choices) offer(fmt::format("{}={}", name, choice));
                if (spec.kind == ParameterSpec::Kind::path) paths_ = "files";
            }
        }
    }

    void offer_board_names(const std::string& type, const std::string& typed) {
        std::set<std::string> names;
        for (const Netlist::Part& part : netlist().parts) {
            if (type.starts_with("PART")) {
                names.insert(part.name + (type.starts_with("PART=") ? "=" : ""));
                continue;
            }
            for (const Netlist::Connection& pin : part.pins) names.insert(pin.net);
        }
        names.erase("");
        offer_list({names.begin(), names.end()}, typed);
    }

    /// For the last of the items that commas separate.
    void offer_list(const std::vector<std::string>& values, const std::string& typed) {
        for (const std::string& value : values) offer(typed.substr(0, typed.rfind(',') + 1) + value);
    }

    const CLI::App* command_;
    const CLI::Option* awaited_ = nullptr;
    int positionals_ = 0;
    std::string board_, scenario_;

    std::string word_;
    std::string lead_;  // The `--option=` with which the word begins.
    const char* paths_ = "none";
    std::string offers_;
};

}  // namespace

void print_completions(const CLI::App& app, std::span<const std::string> words) {
    Completer completer(app, words.first(words.size() - 1));
    completer.complete(words.back());
    completer.print();
}

Command add_completion(CLI::App& app) {
    const auto shell = std::make_shared<std::string>();
    CLI::App& command = *app.add_subcommand("completion", "Print the script that lets a shell complete these commands");
    command.add_option("shell", *shell, "The shell")->type_name("bash|zsh|fish")->required();
    command.footer("To load it: source <(boardtwin completion bash)");
    return {&command, [shell] {
                const std::vector<std::string> shells{"bash", "zsh", "fish"};
                const std::string& name = shells[parse_choice(*shell, shells, "shell", {"boardtwin completion"})];
                fmt::print("{}", read_file(data_folder() / "completion" / ("boardtwin." + name), 1 << 16));
                return Exit::passed;
            }};
}

}  // namespace boardtwin::cli
