#include "spec/Example.h"
#include "support/Files.h"
#include "support/Helpers.h"

#include <gmock/gmock.h>

namespace yf {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Example> parse(const std::string &text) { return parseExamples(sourceOf("e", text)); }

std::vector<std::string> summarize(const std::vector<Example> &examples) {
  std::vector<std::string> lines;
  for (const Example &example : examples) {
    std::string line =
        example.input.text + "|" + example.output + (example.expectsError ? "|error" : "");
    for (const auto &[name, value] : example.input.context)
      line.append("|").append(name).append("=").append(value);
    lines.push_back(line + example.input.extension);
  }
  return lines;
}

constexpr const char *sample = R"(# a comment => even so
#another
#x => 1
  2 + 3 =>	5
% 2 =>
1 / 0 => %error by zero
%context x=3 s='a b'
x => 3

%input loop.pml
# kept => so
\%end
%output
  one

%end
%context
%input
%error
%end
%input
?
%output
%error no
%end)";

TEST(Examples, HaveEveryFormOfTheManual) {
  EXPECT_THAT(summarize(parse(sample)),
              ElementsAre("#x\n|1", "2 + 3\n|5", "% 2\n|", "1 / 0\n|by zero|error",
                          "x\n|3|x=3|s=a b", "# kept => so\n%end\n|  one\n\n|x=3|s=a b.pml",
                          "||error", "?\n|no|error"));
  EXPECT_EQ(parse(sample)[1].where.brief(), "e:4");
}

TEST(Examples, GetALocatedMessageForEachSlip) {
  const std::vector<std::pair<std::string, std::string>> slips = {
      {"1 -> 2", "e:1.3: error: the arrow between input and output is '=>', not '->'"},
      {"x = 1 ⇒ 2", "e:1.7: error: the arrow between input and output is '=>', not '⇒'"},
      {"1+1 = 2", "e:1.5: error: the arrow between input and output is '=>', not '='"},
      {"1 ==> 2", "e:1.3: error: the arrow between input and output is '=>', not '==>'"},
      {"1 2", "e:1.1: error: this line has no arrow"},
      {"a => b => c",
       "e:1.8: error: two arrows on one line; write an example that holds '=>' in the block"},
      {"\n%input\n1\n%output\n2", "e:2.1: error: this block is not closed"},
      {"%input\n%output\n%input\n%output\n%end", "e:3.1: note: expected %end before this line"},
      {"%input\n1\n%end", "e:1.1: error: this block has no %output"},
      {"%input\n%output\n1\n%error\n%end", "e:4.1: error: %error stands in place of"},
      {"%Contxt x=1", "e:1.1: error: unknown directive '%Contxt'; did you mean %context?"},
      {"%end", "e:1.1: error: %end stands outside a block"},
      {"%context x=1 y = 2", "e:1.14: error: %context takes NAME=VALUE"},
      {"%context x='1", "e:1.10: error: a quote is not closed"},
      {std::string("a\0", 2), "e:1.2: error: this is not a text file"}};
  for (const auto &slip : slips)
    EXPECT_THAT(failureOf([&] { parse(slip.first); }), HasSubstr(slip.second));
}

TEST(Examples, AreLimitedInNumber) {
  std::string text;
  for (size_t i = 0; i <= maxExamples; ++i)
    text += "=>\n";
  EXPECT_THAT(failureOf([&] { parse(text); }), HasSubstr("e:200001.1: error: there are more than"));
}

TEST(Examples, ComeFromADirectoryInOrder) {
  Job job({});
  const std::string directory = job.makeDirectory("suite");
  EXPECT_THAT(failureOf([&] { readExamples(directory); }), HasSubstr("there are no examples in"));
  const Environment files = {{"b.in", "2\r\n"}, {"b.expected", "two\r\n"}, {"a.pml", "1"},
                             {"a.out", "one"},  {"a.pml~", "old"},         {"a.err", ""},
                             {"c.in", "3\n"},   {"c.err", "bad\n"},        {"c.out", ""},
                             {"d.in", "4\n"},   {"d.in.out", "four"},      {"README", "alone"}};
  for (const auto &file : files)
    writeFile(directory + "/" + file.first, file.second);
  EXPECT_THAT(summarize(readExamples(directory)),
              ElementsAre("1\n|one.pml", "2\n|two\n.in", "3\n|bad|error.in", "4\n|four.in"));
}

TEST(Examples, KeepALegacyCodePageOnlyForAGrammarInOne) {
  Job job({});
  const std::vector<std::string> paths = {job.scratch() + "/examples"};
  writeFile(paths[0], "\xe9 => 1");
  EXPECT_EQ(readExamples(paths, {"g.y", "é"})[0].input.text, "é\n");
  EXPECT_EQ(readExamples(paths, {"g.y", "\xe9"})[0].input.text, "\xe9\n");
}

std::vector<std::string> vocabulary() {
  return {"=>",       " ",  "\n", "#", "%input", "%output", "%end", "%error",
          "%context", "\\", "x",  "=", "'",      "\t",      "é"};
}

TEST(Examples, FromAnyRunSurviveBeingSaved) {
  Random random(1);
  const std::vector<std::string> words = vocabulary();
  const auto anyLines = [&] {
    std::string text;
    for (size_t count = random.below(5); count > 0; --count)
      text += random.pick(words);
    return text + "\n";
  };
  for (int round = 0; round < 1000; ++round) {
    std::vector<Example> examples;
    for (int i = 0; i < 3; ++i) {
      const Environment context(random.below(2), {"v", "a 'b"});
      examples.push_back(
          exampleFromRun({anyLines(), context}, {{}, int(random.below(2)), anyLines()}));
    }
    const std::string text = formatExamples(examples);
    ASSERT_EQ(summarize(parse(text)), summarize(examples)) << text;
  }
}

TEST(Examples, KeepIndentationWhenSavedForExactComparison) {
  const std::vector<Example> examples = {exampleFromRun({"1\n"}, {{}, 0, "\t2\n"})};
  EXPECT_EQ(formatExamples(examples), "1 => 2\n");
  EXPECT_EQ(formatExamples(examples, true), "%input\n1\n%output\n\t2\n%end\n");
}

TEST(Examples, MutatedAreReadOrRefusedAtAPlace) {
  Random random(2);
  const std::vector<std::string> words = vocabulary();
  for (size_t round = fuzzRounds(3000); round > 0; --round) {
    const std::string text = decodeText(mutate(sample, words, random));
    std::vector<Example> examples;
    const std::string message = failureOf([&] { examples = parse(text); });
    ASSERT_TRUE(message == "no failure" || startsWith(message, "e:")) << text;
    const std::string saved = formatExamples(examples);
    ASSERT_EQ(formatExamples(parse(saved)), saved) << text;
  }
}

} // namespace
} // namespace yf
