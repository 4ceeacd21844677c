#include "oracle/Interview.h"

#include "analysis/Fixture.h"

namespace yf::oracle {
namespace {

class InterviewTest : public analysis::AnalysisTest {
protected:
  static constexpr double secondsToAnswer = 10;

  void ask(const std::string &command, const std::vector<std::string> &texts) {
    std::vector<inputs::Sentence> questions;
    questions.reserve(texts.size());
    for (const std::string &text : texts)
      questions.push_back({{text}});
    interview.ask(*makeCommandOracle(job, command, secondsToAnswer), questions);
  }

  Interview interview{job, {{{"given\n"}, "GIVEN"}}};
};

TEST_F(InterviewTest, AsksOnlyWhatIsNew) {
  ask("tr a-z A-Z", {"given\n", "new\n"});
  ask("tr a-z A-Z", {"new\n"});
  ASSERT_EQ(interview.answers.size(), 1U);
  EXPECT_THAT(interview.answers[0].example.output, testing::StartsWith("NEW"));
}

TEST_F(InterviewTest, TakesACrashForNoAnswer) {
  ask("read word; [ $word = fine ] || kill -SEGV $$; echo $word", {"fine\n", "fatal\n"});
  EXPECT_EQ(interview.answers.size(), 1U);
  EXPECT_THAT(interview.describeLosses(), testing::SizeIs(1));
}

} // namespace
} // namespace yf::oracle
