#include "search/Variations.h"

#include "analysis/Fixture.h"
#include "code/PrintTree.h"

namespace yf::search {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

class VariationsTest : public analysis::AnalysisTest {
protected:
  /// The code is the answer for a hole beside two finished actions.
  std::vector<std::string> variationsOf(const std::string &code) {
    analyzeText(R"(%{
#include <stddef.h>
int yylex(void);
void yyerror(const char *);
struct node *one(int tag, struct node *a), *two(int tag, struct node *a, struct node *b);
%}
%union { struct node *node; }
%token <node> LEAF
%type <node> e
%%
e: '!' LEAF { $$ = one('!', $2); } | LEAF '+' LEAF { $$ = two('+', $1, $3); }
 | '-' LEAF { ?)"
                "?h($2); } | '~' LEAF { " +
                code + " } ;\n%%\nint yylex(void) { return 0; }\n");
    components::Catalog catalog(*sketch);
    CodeSpace space(job, *sketch, catalog);
    std::vector<std::string> texts;
    for (const Part &part : varyParts(*space.spaceOf(0), withoutOrigins(catalog.actions[3])))
      for (const TreePtr &variation : part.variations)
        texts.push_back(TreePrinter({}, {}).print(*variation).text);
    return texts;
  }
};

TEST_F(VariationsTest, ACallThatEndsInNullsMayBeOneOfASmallerFunction) {
  EXPECT_THAT(variationsOf("$$ = two('-', $2, NULL);"), Contains(HasSubstr("one('-', $2)")));
}

TEST_F(VariationsTest, AValueIsNotDroppedForASmallerFunction) {
  EXPECT_THAT(variationsOf("$$ = two('-', NULL, $2);"), Not(Contains(HasSubstr("one("))));
}

} // namespace
} // namespace yf::search
