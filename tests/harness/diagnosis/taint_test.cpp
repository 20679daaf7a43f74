#include "harness/diagnosis/monitors/taint.hpp"

#include <gtest/gtest.h>

namespace boardtwin {
namespace {

TEST(Taint, AResultThatGoesNowhereKeepsNone) {
    for (const Flow::Spread spread : {Flow::Spread::same_bit, Flow::Spread::shift, Flow::Spread::rotate}) {
        const Tainted tainted =
            spread_taint({.from = {Place::in_register(0, 1)}, .spread = spread, .distance = 1}, 0xFF, 0);
        EXPECT_EQ(tainted.result | tainted.flags, 0U);
    }
}

}  // namespace
}  // namespace boardtwin
