// A keyboard or sequencer with its MIDI OUT socket: current flows in the loop for a 0.
#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include "models/catalogue.hpp"
#include "models/instruments/uart.hpp"
#include "models/midi/midi_input.hpp"
#include "sim/analog/source.hpp"

namespace boardtwin {
namespace {

constexpr std::uint8_t note_off_status = 0x80, note_on_status = 0x90, first_system_status = 0xF0;
constexpr std::uint8_t first_real_time_status = 0xF8, sensing_status = 0xFE, reset_status = 0xFF;
/// MIDI allows 300 ms at most.
constexpr Time sensing_period = milliseconds(200);

Time byte_time_at(double baud) { return SerialLine{baud}.bits(SerialFormat{}.sent_bits()); }

bool is_note_message(std::string_view message, std::uint8_t status) {
    return message.size() == 3 && (message[0] & 0xF0) == status;
}

class MidiSource : public Part, public MidiInput, public AnalogSource {
public:
    explicit MidiSource(const PartContext& context)
        : Part(context),
          loop_(pin("LOOP").net()),
          transmitter_(kernel(), [this](bool level) { set_level(level); }),
          byte_timer_(kernel(), [this] { next_byte(); }),
          edge_timer_(kernel(), [this] { next_edge(); }),
          cut_timer_(kernel(), [this] { stop(); }) {
        loop_.set_analog(this);
    }

    double value(Time /*time*/) override { return mark_ ? 0 : current_; }
    Time next_crossing(Time /*now*/, double /*threshold*/) override { return Time::never(); }
    double baud() const override { return parameters().number("baud"); }

    void send(std::string_view bytes) override {
        if (capture_) stop();
        enqueue(bytes);
        wake();
    }

    void send_message(std::string_view message) override { send(styled(std::string(message))); }

    void play(std::shared_ptr<const MidiSequence> sequence, std::optional<Time> cut) override {
        stop();
        sequence_ = std::move(sequence);
        next_event_ = 0;
        start_ = now();
        if (cut) cut_timer_.after(*cut);
    }

    void play(std::unique_ptr<Capture> capture, std::optional<Time> cut) override {
        stop();
        capture_ = std::move(capture);
        if (cut) cut_timer_.after(*cut);
    }

private:
    void configure() override {
        const auto flag = [this](const char* name) { return parse_flag(parameters().text(name), {}); };
        current_ = parameters().number("current");
        use_running_status_ = flag("running_status");
        use_velocity_0_ = flag("velocity_0");
        sensing_due_ = flag("active_sensing") ? std::min(sensing_due_, now() + sensing_period) : Time::never();
        loop_.notify();
        wake();
    }

    void set_level(bool mark) {
        if (std::exchange(mark_, mark) != mark) loop_.notify();
    }

    std::string styled(std::string message) const {
        if (use_velocity_0_ && is_note_message(message, note_off_status)) {
            message[0] = static_cast<char>(note_on_status | (message[0] & 0x0F));
            message[2] = 0;
        }
        const bool repeats = running_status_ != 0 && static_cast<std::uint8_t>(message[0]) == running_status_;
        return use_running_status_ && repeats ? message.substr(1) : message;
    }

    void enqueue(std::string_view bytes) {
        for (const std::uint8_t byte : bytes) {
            const bool is_status = byte >= note_off_status && (byte < first_real_time_status || byte == reset_status);
            if (is_status) running_status_ = byte < first_system_status ? byte : 0;
        }
        queue_.insert(queue_.end(), bytes.begin(), bytes.end());
    }

    /// A sequencer that is stopped releases the notes that it holds.
    void stop() {
        constexpr char usual_velocity = 64;
        for (const auto& [channel, note] : std::exchange(held_, {})) {
            enqueue(styled({static_cast<char>(note_off_status | channel), note, usual_velocity}));
        }
        if (edge_timer_.pending()) set_level(true);
        if (capture_) running_status_ = 0;
        sequence_.reset();
        capture_.reset();
        edge_timer_.cancel();
        cut_timer_.cancel();
        wake();
    }

    void wake() { byte_timer_.at(line_free_); }

    Time event_due() const {
        const bool more = sequence_ && next_event_ < sequence_->events.size();
        return more ? start_ + sequence_->events[next_event_].time : Time::never();
    }

    void take_event() {
        const std::string& message = sequence_->events[next_event_++].bytes;
        const bool on = is_note_message(message, note_on_status);
        if (on && message[2] != 0) {
            held_.emplace(message[0] & 0x0F, message[1]);
        } else if (on || is_note_message(message, note_off_status)) {
            held_.extract({message[0] & 0x0F, message[1]});
        }
        enqueue(styled(message));
    }

    /// Active sensing goes between any two bytes, as MIDI allows. A capture waits for the bytes before it.
    void next_byte() {
        if (edge_timer_.pending()) return;
        if (queue_.empty() && capture_) {
            start_ = now();
            change_ = CaptureChange{};
            return next_edge();
        }
        if (queue_.empty() && event_due() <= now()) take_event();
        if (sensing_due_ <= now()) {
            queue_.push_front(static_cast<char>(sensing_status));
            sensing_due_ = now() + sensing_period;
        }
        if (queue_.empty()) return byte_timer_.at(std::min(event_due(), sensing_due_));
        transmitter_.configure({baud()}, {});
        transmitter_.send({&queue_.front(), 1});
        queue_.pop_front();
        line_free_ = now() + byte_time_at(baud());
        wake();
    }

    void next_edge() {
        set_level(!change_ || change_->level != '0');
        if (!change_) return stop();
        change_ = capture_->next();
        edge_timer_.at(start_ + (change_ ? change_->time : capture_->reached()));
    }

    Net& loop_;
    UartTransmitter transmitter_;
    Timer byte_timer_;
    Timer edge_timer_;
    Timer cut_timer_;
    double current_ = 0;
    bool use_running_status_ = false;
    bool use_velocity_0_ = false;

    bool mark_ = true;
    std::deque<char> queue_;
    std::uint8_t running_status_ = 0;
    Time line_free_;
    Time sensing_due_ = Time::never();

    Time start_;
    std::shared_ptr<const MidiSequence> sequence_;
    std::size_t next_event_ = 0;
    std::multiset<std::pair<int, char>> held_;  // Channel and note.
    std::unique_ptr<Capture> capture_;
    std::optional<CaptureChange> change_;  // The next; none once only the capture's end is left.
};

}  // namespace

Time time_on_cable(const MidiSequence& sequence, double baud) {
    double free = 0;
    for (const MidiSequence::Event& event : sequence.events) {
        free = std::max(free, event.time.seconds()) +
               static_cast<double>(event.bytes.size()) * byte_time_at(baud).seconds();
    }
    return std::max(sequence.length, Time::from_seconds(std::min(free, 2 * longest_time.seconds())));
}

void add_midi_source(PartRegistry& registry) {
    const auto flag = [](const char* name, const char* summary) {
        return choice_parameter(name, {"off", "on", "false", "true", "no", "yes"}, summary);
    };
    registry.add({.name = "midi_source",
                  .summary = "plays MIDI files, captures, bytes and notes into a current loop",
                  .not_modelled = "the cable's capacitance",
                  .pins = {{"LOOP", PinKind::loop_out}},
                  .parameters = {quantity_parameter("baud", "31250", Unit::baud, 10, 10e6,
                                                    "MIDI allows 1% either way; a capture keeps its own timing"),
                                 quantity_parameter("current", "5mA", Unit::ampere, 0, 0.1, "in the loop, for a 0"),
                                 flag("running_status", "leaves out a status byte that repeats"),
                                 flag("velocity_0", "sends each note-off as a note-on of velocity 0"),
                                 flag("active_sensing", "sends FE every 200 ms, also inside a message")},
                  .off_board = true,
                  .make = maker<MidiSource>()});
}

}  // namespace boardtwin
