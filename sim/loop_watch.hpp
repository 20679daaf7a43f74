// Tells logic that goes in circles from logic that is only deep, by the listeners of each round of one settling.
#pragma once

#include <bit>
#include <cstddef>
#include <vector>

namespace boardtwin {

class Listener;

class LoopWatch {
public:
    /// Without a loop, a change passes each net once.
    explicit LoopWatch(std::size_t nets) : rounds_left_(2 * nets + 100) {}

    bool goes_in_circles(const std::vector<Listener*>& round, bool glue) {
        // The same gates may well run again for each part that feeds them.
        if (!glue) glue_ = {};
        return --rounds_left_ == 0 || (glue ? glue_ : others_).keeps_returning(round);
    }

private:
    /// Without a loop, each round lies deeper in the logic than the last, and so none comes twice. Saving the round
    /// at each power of two finds a period of any length (Brent's method), long before a large board's rounds run out.
    struct History {
        bool keeps_returning(const std::vector<Listener*>& round) {
            constexpr int most_returns = 16;  // A latch goes round a few times, and then holds.
            if (!std::has_single_bit(++rounds)) return round == saved && ++returns > most_returns;
            saved = round;
            returns = 0;
            return false;
        }

        std::vector<Listener*> saved;
        std::size_t rounds = 0;
        int returns = 0;
    };

    std::size_t rounds_left_;
    History glue_;
    History others_;
};

}  // namespace boardtwin
