// Finds where a sequence comes nearest to holding a pattern, by Knuth, Morris and Pratt's method.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace boardtwin {

class PrefixFinder {
public:
    explicit PrefixFinder(std::vector<std::uint64_t> pattern)
        : pattern_(std::move(pattern)), borders_(pattern_.size()) {
        for (std::size_t i = 1; i < pattern_.size(); ++i) borders_[i] = extended(borders_[i - 1], pattern_[i]);
    }

    void feed(std::uint64_t item, std::uint64_t index = 0) {
        if (complete()) return;
        matched_ = extended(matched_, item);
        if (matched_ <= longest_) return;
        longest_ = matched_;
        start_ = index + 1 - matched_;
    }
    bool complete() const { return longest_ == pattern_.size(); }
    /// The index at which the longest beginning of the pattern was first found.
    std::optional<std::uint64_t> start() const { return start_; }

private:
    std::size_t extended(std::size_t matched, std::uint64_t item) const {
        while (matched > 0 && pattern_[matched] != item) matched = borders_[matched - 1];
        return pattern_[matched] == item ? matched + 1 : 0;
    }

    std::vector<std::uint64_t> pattern_;
    std::vector<std::size_t> borders_;
    std::size_t matched_ = 0;
    std::size_t longest_ = 0;
    std::optional<std::uint64_t> start_;
};

}  // namespace boardtwin
