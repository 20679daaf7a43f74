// Conditions on what an instrument receives: text, bytes, and MIDI messages.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <deque>

#include "formats/text.hpp"
#include "harness/prefix_finder.hpp"
#include "harness/scenario/condition.hpp"
#include "harness/scenario/vocabulary.hpp"

namespace boardtwin {
namespace {

std::string hex_text(std::string_view bytes) {
    const std::vector<std::uint8_t> values(bytes.begin(), bytes.end());
    return fmt::format("{:02X}", fmt::join(values, " "));
}

class StreamCondition : public Condition {
public:
    StreamCondition(Session& session, const Node& from) : session_(session), shared_(session.stream(from)) {}

    void start(Past past, std::function<void()> changed) override {
        cursor_ = shared_;
        cursor_.log->each(cursor_.next, [&](Time time, std::uint8_t byte) {
            if (past == Past::counts) {
                take(time, byte);
            } else {
                cursor_.parser.feed(byte, [](const MidiMessage&) {});
                ++cursor_.next;
            }
            return !met_;
        });
        first_ = past == Past::counts ? shared_.next : cursor_.next;
        subscription_ = cursor_.sink->received.subscribe([this, changed = std::move(changed)](std::uint8_t byte) {
            if (met_) return;
            take(session_.now(), byte);
            if (met_) changed();
        });
    }
    void stop() override { subscription_.reset(); }
    bool met() const override { return met_; }
    void accept() override { shared_ = cursor_; }

protected:
    /// True on the byte that completes a match.
    virtual bool matches(Time time, std::uint8_t byte, MidiParser& parser) = 0;
    const StreamLog& log() const { return *shared_.log; }
    std::uint64_t first() const { return first_; }

private:
    void take(Time time, std::uint8_t byte) {
        met_ = matches(time, byte, cursor_.parser);
        ++cursor_.next;
    }

    Session& session_;
    StreamCursor& shared_;
    StreamCursor cursor_;
    std::uint64_t first_ = 0;
    Subscription subscription_;
    bool met_ = false;
};

class BytesCondition : public StreamCondition {
public:
    BytesCondition(Session& session, const Node& from, std::string bytes, bool as_text)
        : StreamCondition(session, from),
          bytes_(std::move(bytes)),
          as_text_(as_text),
          finder_({bytes_.begin(), bytes_.end()}) {}

    std::string wanted() const override { return fmt::format("{} from {}", show(bytes_), log().name()); }

    std::string seen() const override {
        const std::uint64_t count = log().size() - first();
        if (count == 0) return log().name() + " received nothing";
        const std::uint64_t shown = std::min<std::uint64_t>(count, as_text_ ? 240 : 48);
        return fmt::format("{} received {}{}", log().name(),
                           shown < count ? fmt::format("{} bytes, ending in ", count) : "",
                           show(log().bytes_from(log().size() - shown)));
    }

private:
    std::string show(std::string_view bytes) const { return as_text_ ? '"' + printable(bytes) + '"' : hex_text(bytes); }

    bool matches(Time /*time*/, std::uint8_t byte, MidiParser& /*parser*/) override {
        finder_.feed(static_cast<char>(byte));
        return finder_.complete();
    }

    std::string bytes_;
    bool as_text_;
    PrefixFinder finder_;
};

class MidiCondition : public StreamCondition {
public:
    MidiCondition(Session& session, const Node& node, const Node& kind) : StreamCondition(session, node.at("from")) {
        if (log().content() != ByteSink::Content::midi) {
            throw InputError(kind.where, log().name() + " does not receive MIDI", "expect `text` or `bytes` from it");
        }
        const bool by_name = same_name(kind.key, "message");
        type_ =
            static_cast<Type>(parse_choice(by_name ? kind.text() : kind.key, midi_types(), "MIDI message", kind.where));
        wanted_ = midi_types()[static_cast<std::size_t>(type_)];
        if (!by_name && !same_name(trim(kind.text()), "any")) {
            const bool is_note = type_ <= Type::poly_pressure;
            first_ = is_note ? parse_note(kind.text(), kind.where)
                             : kind.integer(0, type_ == Type::pitch_bend ? 16383 : 127);
            wanted_ += " " + (is_note ? note_name(*first_) : std::to_string(*first_));
        }
        const auto detail = [&](const char* key, bool applies, int least, int most, std::optional<int>& field) {
            const Node* value = node.find(key);
            if (value == nullptr) return;
            if (!applies)
                throw InputError(value->where, fmt::format("{} has no {}", wanted_, key), "leave the key out");
            field = value->integer(least, most);
            wanted_ += fmt::format(", {} {}", key, *field);
        };
        detail("velocity", type_ <= Type::note_on, 0, 127, second_);
        detail("value", type_ == Type::poly_pressure || type_ == Type::control_change, 0, 127, second_);
        detail("channel", type_ <= Type::pitch_bend, 1, 16, channel_);
    }

    std::string wanted() const override { return fmt::format("{} from {}", wanted_, log().name()); }

    std::string seen() const override {
        if (count_ == 0) return log().name() + " received no message";
        return fmt::format("{} received{}\n{}", log().name(),
                           count_ > recent_.size() ? fmt::format(" {} messages, ending in", count_) : "",
                           fmt::join(recent_, "\n"));
    }

private:
    using Type = MidiMessage::Type;

    bool fits(const MidiMessage& message) const {
        if (message.type != type_) return false;
        const auto first = [&] { return message.bytes[1] | (type_ == Type::pitch_bend ? message.bytes[2] << 7 : 0); };
        return (!first_ || first() == *first_) && (!second_ || message.bytes[2] == *second_) &&
               (!channel_ || message.channel() == *channel_);
    }

    bool matches(Time time, std::uint8_t byte, MidiParser& parser) override {
        bool found = false;
        parser.feed(byte, [&](const MidiMessage& message) {
            found = found || fits(message);
            ++count_;
            recent_.push_back(fmt::format("  {:>10}  {}", format_time(time), describe(message)));
            if (recent_.size() > 8) recent_.pop_front();
        });
        return found;
    }

    Type type_ = Type::malformed;
    std::optional<int> first_, second_, channel_;
    std::string wanted_;
    std::size_t count_ = 0;
    std::deque<std::string> recent_;
};

}  // namespace

const Keys& midi_types() {
    static const Keys names{"note_off",       "note_on",
                            "poly_pressure",  "control_change",
                            "program_change", "channel_pressure",
                            "pitch_bend",     "system_exclusive",
                            "time_code",      "song_position",
                            "song_select",    "tune_request",
                            "clock",          "start",
                            "continue",       "stop",
                            "active_sensing", "system_reset",
                            "malformed"};
    return names;
}

std::string parse_bytes(const Node& node) {
    const auto refuse = [&](const std::string& text) {
        return InputError(node.where, fmt::format("'{}' is not a byte", text),
                          "write pairs of hex digits, as in \"90 3C 7F\", or a list such as [0x90, 60, 127]");
    };
    std::string bytes;
    if (node.kind == Node::Kind::list) {
        for (const Node& item : node.items()) {
            const std::int64_t value = parse_integer(item.text(), item.where);
            if (value < 0 || value > 0xFF) throw refuse(item.text());
            bytes += static_cast<char>(value);
        }
        return bytes;
    }
    const std::string& text = node.text();
    const auto is_hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
    for (std::size_t at = 0; (at = text.find_first_not_of(" \t\n,", at)) != std::string::npos; at += 2) {
        const std::string pair = text.substr(at, 2);
        if (pair.size() < 2 || !is_hex(pair[0]) || !is_hex(pair[1])) throw refuse(pair);
        bytes += static_cast<char>(std::stoi(pair, nullptr, 16));
    }
    return bytes;
}

std::unique_ptr<Condition> make_stream_condition(Session& session, const Node& node, Keys other_keys) {
    Keys kinds{"text", "bytes", "message"};
    kinds.insert(kinds.end(), midi_types().begin(), midi_types().begin() + 7);
    other_keys.emplace_back("from");
    Keys all = other_keys;
    all.insert(all.end(), {"velocity", "value", "channel"});
    all.insert(all.end(), kinds.begin(), kinds.end());
    node.allow_keys(all);

    const Node& kind = one_of(node, kinds);
    const bool as_text = same_name(kind.key, "text");
    if (!as_text && !same_name(kind.key, "bytes")) return std::make_unique<MidiCondition>(session, node, kind);

    other_keys.push_back(kind.key);
    node.allow_keys(other_keys);
    const std::string bytes = as_text ? kind.text() : parse_bytes(kind);
    if (bytes.empty())
        throw InputError(kind.where, "there is nothing to look for", "give at least one character or byte");
    return std::make_unique<BytesCondition>(session, node.at("from"), bytes, as_text);
}

}  // namespace boardtwin
