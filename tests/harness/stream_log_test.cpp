#include "harness/stream_log.hpp"

#include <gmock/gmock.h>

namespace boardtwin {
namespace {

TEST(StreamLog, ReadsBackFromAnyPlaceWhetherOnDiskYetOrNot) {
    StreamLog log("terminal", ByteSink::Content::text);
    constexpr std::int64_t count = 20'000;
    for (std::int64_t i = 0; i < count; ++i) log.add(microseconds(i), static_cast<std::uint8_t>(i % 251));
    for (const std::int64_t first : {0, 7281, 14'563, 19'999}) {
        std::int64_t next = first;
        log.each(first, [&](Time time, std::uint8_t byte) {
            return time == microseconds(next) && byte == next % 251 && ++next > 0;
        });
        EXPECT_EQ(next, count);
    }
}

}  // namespace
}  // namespace boardtwin
