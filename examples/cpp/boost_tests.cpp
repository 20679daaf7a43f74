#define BOOST_TEST_MODULE examples
#include <boardtwin/board.hpp>
#include <boost/test/unit_test.hpp>

namespace bt = boardtwin::api;
using namespace std::chrono_literals;

BOOST_AUTO_TEST_CASE(the_scenario_passes_whatever_ram_holds_at_power_on) {
    for (const std::uint64_t seed : {1, 2, 3}) {
        const bt::Result result = bt::run_scenario("sing.yaml", {.seed = seed});
        BOOST_TEST(result.passed(), result.summary);
    }
}

BOOST_AUTO_TEST_CASE(a_board_with_no_acknowledge_locks_up) {
    bt::Board board("voice-midi");
    board.run_for(300ms);
    board.step("fault: {stuck: DTACK, level: high}");
    BOOST_CHECK_THROW(board.run_for(100ms), bt::Lockup);
    BOOST_TEST(board.findings().back().kind == "no-acknowledge");
}
