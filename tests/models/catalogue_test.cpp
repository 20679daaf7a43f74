#include "models/catalogue.hpp"

#include <gtest/gtest.h>

namespace boardtwin {
namespace {

TEST(Catalogue, EveryPartSaysWhatIsNotModelled) {
    ASSERT_FALSE(catalogue().all().empty());
    for (const PartType& type : catalogue().all()) EXPECT_NE(type.not_modelled, "") << type.name;
}

}  // namespace
}  // namespace boardtwin
