#include "oracle/GrammarChanges.h"

#include <gmock/gmock.h>

namespace yf::oracle {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class GrammarChangesTest : public testing::Test {
protected:
  Grammar read(const std::string &text) {
    return readGrammar(job, std::make_shared<SourceFile>(SourceFile{"g.y", "%token N\n" + text}),
                       {}, false);
  }

  Job job{JobOptions{}};
  const Grammar old = read("%left '+'\n%left '*'\n%%\n"
                           "e: N | e '+' e { $$ = $1 + $3; } | e '*' { f(); } e %prec '*' ;");
};

TEST_F(GrammarChangesTest, LayoutAndOrderAreNoChange) {
  const GrammarChanges changes =
      compareGrammars(old, read("%left '+' /* sums */\n%left '*'\n%%\n"
                                "e: e '*' {f();} e %prec '*'\n | e '+' e {$$=$1+$3;}\n | N;"));
  EXPECT_THAT(changes.newRules, IsEmpty());
  EXPECT_THAT(changes.oldRules, IsEmpty());
  EXPECT_THAT(changes.regrouped, IsEmpty());
}

TEST_F(GrammarChangesTest, AnActionIsNewCodeUnlessItHasOnlyMoved) {
  const GrammarChanges changes = compareGrammars(
      old, read("%left '+'\n%left '*'\n%%\n"
                "e: N { $$ = 1; } | e '+' N { $$ = $1 + $3; } | e '*' { f(); } e %prec '*' ;"));
  EXPECT_THAT(changes.newRules, ElementsAre(1, 2));
  EXPECT_THAT(changes.newCode, ElementsAre(1));
  EXPECT_TRUE(changes.needsOldInputs);
}

TEST_F(GrammarChangesTest, ALevelThatGroupsOtherwiseChangesOnlyItsOwnRules) {
  const GrammarChanges changes =
      compareGrammars(old, read("%right '+'\n%left '*'\n%%\n"
                                "e: N | e '+' e { $$ = $1 + $3; } | e '*' { f(); } e %prec '*' ;"));
  EXPECT_THAT(changes.regrouped, ElementsAre(2));
  EXPECT_FALSE(changes.needsOldInputs);
}

} // namespace
} // namespace yf::oracle
