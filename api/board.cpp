// A public Board: opening it, acting on it, and closing it.
#include "boardtwin/board.hpp"

#include <fmt/format.h>

#include "api/actions.hpp"
#include "api/board_impl.hpp"
#include "formats/text.hpp"

namespace boardtwin::api {

Board::Board(const std::string& board, const Options& options) : impl_(std::make_unique<Impl>()) {
    impl_->call([&] { impl_->live = std::make_unique<LiveBoard>(impl_->caller, board, options); });
}

Board::Board(Board&& other) noexcept = default;

Board& Board::operator=(Board&& other) noexcept {
    Board taken(std::move(other));
    impl_.swap(taken.impl_);
    return *this;
}

Board::~Board() {
    if (impl_) Turn::dispose(std::move(impl_));
}

Board::Impl& Board::impl() const {
    if (!impl_) throw Error("the board has been moved from");
    return *impl_;
}

void Board::close() {
    if (!impl_) return;
    impl_->call([&] {
        const std::unique_ptr<LiveBoard> live = std::move(impl_->live);
        impl_->samples.clear();
        if (live) live->close();
    });
}

void Board::step(std::string_view text) {
    impl().use([&](LiveBoard& live) { live.step(step_from_text(text)); });
}

void Board::run_for(Time duration) {
    impl().use([&](LiveBoard& live) { live.wait(checked_time(duration)); });
}

bool Board::run_until(std::string_view condition, Time within) {
    return impl().use([&](LiveBoard& live) {
        const bool braced = trim(condition).starts_with('{');
        Node step =
            step_from_text(fmt::format("expect: {}{}{}", braced ? "" : "{", trim(condition), braced ? "" : "}"));
        Node& body = step.children.front();
        if (body.find("within") != nullptr) {
            throw boardtwin::InputError({}, "the condition has a `within` of its own", "give it as the argument");
        }
        body.children.push_back({Node::Kind::scalar, {}, "within", fmt::format("{}ps", checked_time(within).ps)});
        return live.try_step(step);
    });
}

bool Board::run_until(const std::function<bool()>& done, Time within, Time every) {
    const Time deadline = now() + with_public_errors([&] { return to_public(checked_time(within)); });
    if (every <= Time{}) throw InputError("`every` must be more than 0");
    while (!done()) {
        const Time left = deadline - now();
        if (left <= Time{}) return false;
        run_for(std::min(every, left));
    }
    return true;
}

void Board::play(std::span<const float> samples, int rate, std::string_view into) {
    impl().use([&](LiveBoard& live) {
        live.step(step_from_keys("play", {{"into", std::string(into)}, {"file", impl_->samples.add(samples, rate)}}));
    });
}

void Board::send(std::string_view bytes, std::string_view to) {
    impl().use([&](LiveBoard& live) {
        live.step(step_from_keys("send", {{"to", std::string(to)}, {"text", std::string(bytes)}}));
    });
}

void Board::force(std::string_view nets, std::optional<std::uint64_t> value) {
    impl().use([&](LiveBoard& live) {
        live.act(force_action(std::string(nets), value), step_from_keys("fault", {{"stuck", std::string(nets)}}));
    });
}

void Board::write(std::string_view address, std::span<const std::uint8_t> bytes) {
    impl().use([&](LiveBoard& live) {
        live.act(write_action(std::string(address), {bytes.begin(), bytes.end()}),
                 step_from_keys("write", {{"memory", std::string(address)}}));
    });
}

}  // namespace boardtwin::api
