// Gives each fuzz target its seeds, and the inputs on which it once failed.
#include <gtest/gtest.h>

#include "formats/text.hpp"
#include "tests/fuzz/targets.hpp"

namespace boardtwin::fuzz {

TEST(FuzzCorpus, JustTheFilesNamedBadAreRefused) {
    for (const Target& target : targets) {
        const auto folder = std::filesystem::path(BOARDTWIN_SOURCE_DIR "/tests/fuzz/corpus") / target.name;
        for (const std::filesystem::path& file : std::filesystem::directory_iterator(folder)) {
            SCOPED_TRACE(file.string());
            const std::string input = read_file(file, 1 << 16);
            EXPECT_NO_THROW(
                EXPECT_NE(accepts([&] { target.run(input); }), file.filename().string().starts_with("bad-")));
        }
    }
}

}  // namespace boardtwin::fuzz
