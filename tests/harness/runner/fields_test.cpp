#include "harness/runner/fields.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

namespace boardtwin {

RC_GTEST_PROP(Fields, ComeBackFromOneLineWhateverTheyHold, ()) {
    const auto character =
        rc::gen::oneOf(rc::gen::element('\t', '\n', '\\', 't', 'n', '\0'), rc::gen::arbitrary<char>());
    const Fields fields = *rc::gen::container<Fields>(rc::gen::container<std::string>(character));
    const std::string line = join_fields(fields);
    RC_ASSERT(line.find('\n') == std::string::npos);
    RC_ASSERT(split_fields(line) == fields);
}

TEST(Fields, TheDigestIsFnv1a) {
    EXPECT_EQ(digest_text("a"), "af63dc4c8601ec8c");
    EXPECT_EQ(digest_text("foobar"), "85944171f73967e8");
}

}  // namespace boardtwin
