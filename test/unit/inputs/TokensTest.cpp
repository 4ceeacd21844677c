#include "inputs/Tokens.h"
#include "inputs/Phrase.h"

#include <gmock/gmock.h>

#include <llvm/ADT/STLExtras.h>

namespace yf::inputs {
namespace {

using testing::ElementsAre;

class TokensTest : public testing::Test {
protected:
  std::vector<int> symbols(const std::vector<std::string> &names) const {
    std::vector<int> found;
    found.reserve(names.size());
    for (const std::string &name : names)
      found.push_back(
          int(llvm::find_if(grammar.symbols, [&](auto &each) { return each.name == name; }) -
              grammar.symbols.begin()));
    return found;
  }

  std::vector<std::string> cut(const std::string &text, const std::vector<std::string> &names) {
    const Alignment alignment = locator.locate(text, symbols(names));
    locator.learn(text, symbols(names), alignment);
    std::vector<std::string> texts;
    texts.reserve(names.size());
    for (const Range range : alignment.ranges)
      texts.push_back(text.substr(range.begin, range.size()));
    return texts;
  }

  Job job{JobOptions{}};
  const Grammar grammar = readGrammar(job, std::make_shared<SourceFile>(SourceFile{"g.y", R"(
%token NUM WORD TEXT OP SIGN BODY EOL T_WHILE
%%
list: %empty | list item EOL ;
item: T_WHILE e ';' | e OP SIGN e ;
e: NUM | WORD | TEXT | '/' BODY '/' | NUM 'd' NUM ;
)"}),
                                      {}, false);
  const Guesser guesser{grammar, {}, {}};
  TokenLocator locator{grammar, guesser};
};

TEST_F(TokensTest, CommentsAreSkipped) {
  EXPECT_THAT(cut("/* a b */ while # c ;\n 2.5 // d\n;\n", {"T_WHILE", "NUM", "';'", "$end"}),
              ElementsAre("while", "2.5", ";", ""));
}

TEST_F(TokensTest, ATokenMaySpanSeveralWordsOrAPartOfOne) {
  EXPECT_THAT(
      cut("#address-cells; /a +b/ 3d6 \"x; y\"\n",
          {"WORD", "';'", "'/'", "BODY", "'/'", "NUM", "'d'", "NUM", "TEXT", "EOL", "$end"}),
      ElementsAre("#address-cells", ";", "/", "a +b", "/", "3", "d", "6", "\"x; y\"", "\n", ""));
}

TEST_F(TokensTest, AMadeUpTokenHasNoText) {
  EXPECT_THAT(cut("while x while y;", {"T_WHILE", "WORD", "';'", "T_WHILE", "WORD", "';'", "$end"}),
              ElementsAre("while", "x", "", "while", "y", ";", ""));
}

TEST_F(TokensTest, OtherInputsSettleWhereSignsPart) {
  cut("a =< ~ b", {"WORD", "OP", "SIGN", "WORD", "$end"});
  cut("a = <~ b", {"WORD", "OP", "SIGN", "WORD", "$end"});
  cut("a =< ~ b", {"WORD", "OP", "SIGN", "WORD", "$end"});
  EXPECT_THAT(cut("c=<~1", {"WORD", "OP", "SIGN", "NUM", "$end"}),
              ElementsAre("c", "=<", "~", "1", ""));
}

TEST_F(TokensTest, TheTokensMayStopShortOfTheEnd) {
  EXPECT_THAT(cut("while 12 abc + 3;\n", {"T_WHILE", "NUM", "WORD"}),
              ElementsAre("while", "12", "abc"));
}

TEST_F(TokensTest, ReductionsGiveTheTree) {
  // "while 7;" and a line end.
  const std::vector<Phrase> forest = readForest(grammar, {1, 5, 3, 2});
  ASSERT_EQ(forest.size(), 1U);
  EXPECT_EQ(symbolsOfTokens(forest[0]), symbols({"T_WHILE", "NUM", "';'", "EOL"}));
  EXPECT_TRUE(readForest(grammar, {1, 3}).empty());
}

} // namespace
} // namespace yf::inputs
