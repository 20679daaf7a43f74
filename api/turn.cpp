#include "api/turn.hpp"

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <utility>
#include <vector>

#include "boardtwin/base.hpp"

namespace boardtwin {
namespace {

struct TurnQueue {
    std::mutex mutex;
    std::condition_variable moved;
    std::uint64_t tickets = 0;
    std::uint64_t serving = 0;
    std::vector<std::shared_ptr<void>> disposed;  ///< Belongs to whoever has the turn.
};

/// Never destroyed, since a board may be a global of the program.
TurnQueue& turn_queue() {
    static TurnQueue& queue = *new TurnQueue;
    return queue;
}

thread_local bool has_turn = false;

void take_turn() {
    TurnQueue& queue = turn_queue();
    std::unique_lock lock(queue.mutex);
    queue.moved.wait(lock, [&queue, ticket = queue.tickets++] { return queue.serving == ticket; });
    has_turn = true;
}

void give_up_turn() {
    TurnQueue& queue = turn_queue();
    while (!queue.disposed.empty()) std::exchange(queue.disposed, {});
    has_turn = false;
    const std::lock_guard lock(queue.mutex);
    ++queue.serving;
    queue.moved.notify_all();
}

}  // namespace

Turn::Turn() {
    refuse_nesting();
    take_turn();
}

Turn::~Turn() { give_up_turn(); }

void Turn::refuse_nesting() {
    if (has_turn) throw api::Error("a part cannot use a board; it has its Socket");
}

void Turn::step_aside(const std::function<void()>& action) {
    give_up_turn();
    action();
    take_turn();
}

void Turn::dispose(std::shared_ptr<void> object) {
    const bool nested = has_turn;
    if (!nested) take_turn();
    turn_queue().disposed.push_back(std::move(object));
    if (!nested) give_up_turn();
}

}  // namespace boardtwin
