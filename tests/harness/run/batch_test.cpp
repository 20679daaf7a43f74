#include "harness/run/batch.hpp"

#include <gmock/gmock.h>

#include <csignal>
#include <cstdlib>

#include "formats/text.hpp"
#include "tests/support/files.hpp"

namespace boardtwin {
namespace {

std::string result_of_run_that(const std::function<void()>& ends) {
    const test::ScratchFolder folder;
    const auto load = [&] {
        ends();
        return Scenario{};
    };
    EXPECT_EQ(run_batch({{"lost", load}}, {.out = folder / "out"}), Exit::internal);
    return read_file(folder / "out/result.json", 1 << 20);
}

TEST(Batch, ARunThatIsKilledIsAnError) {
    EXPECT_THAT(result_of_run_that([] { std::raise(SIGKILL); }), testing::HasSubstr("no result: Killed"));
}

TEST(Batch, ARunThatAPluginEndsByExitDoesNotPass) {
    for (const int status : {0, 1, 99}) {
        EXPECT_THAT(result_of_run_that([status] { std::_Exit(status); }),
                    testing::HasSubstr("exited with status " + std::to_string(status)));
    }
}

TEST(Batch, RunsWithTheSameFileNameGetFoldersOfTheirOwn) {
    EXPECT_THAT(distinct_names({"/a/x.yaml", "/b/x.yaml", "/b/x.yml", "/b/y.yaml", "/b/...yaml"}),
                testing::ElementsAre("a-x", "b-x", "b-x-2", "y", "..-2"));
}

}  // namespace
}  // namespace boardtwin
