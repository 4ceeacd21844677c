#include "inputs/Hosts.h"

#include <gtest/gtest.h>

namespace yf::inputs {
namespace {

run::Trial runOutOfTime() { throw std::runtime_error("time ran out"); }

TEST(Sample, SurvivesARunThatThrows) {
  Stimulus input;
  input.text = std::string(100, 'x');
  Sample sample;
  EXPECT_THROW((sample = {{input}, runOutOfTime()}), std::runtime_error);
  EXPECT_TRUE(sample.input.text.empty());
}

} // namespace
} // namespace yf::inputs
