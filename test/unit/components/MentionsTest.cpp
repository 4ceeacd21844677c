#include "components/Mentions.h"

#include "components/TemplateStore.h"

#include <gmock/gmock.h>

namespace yf::components {
namespace {

using Kind = Template::Kind;

/// How often the name is consumed, and how often produced.
std::pair<unsigned, unsigned> flowOf(Kind kind, const std::string &name) {
  Mentions mentions;
  mentions.read(SourceOutline(R"(
    enum kind { ADD, NEG, SPARE };
    struct node *negation(struct node *), *sum(struct node *, struct node *);
    struct node *sum(struct node *a, struct node *b) { return make(ADD, a, b); }
    struct node *negation(struct node *a) { a->sign = 1; return a; }
    int eval(struct node *n) {
      switch (n->kind) { case Kind::NEG: return n->depth; }
      return n->kind == ADD ? eval(sum(n, n)) : n->sign != '-';
    })"));
  const auto flow = mentions.of(TemplateStore::leaf(kind, intType(), name));
  return flow ? std::pair(flow->consumed, flow->produced) : std::pair(~0U, ~0U);
}

TEST(Mentions, TellsAConstantThatIsOnlyTestedFromOneThatIsMade) {
  EXPECT_EQ(flowOf(Kind::Constant, "Kind::NEG"), std::pair(1U, 0U));
  EXPECT_EQ(flowOf(Kind::Constant, "'-'"), std::pair(1U, 0U));
  EXPECT_EQ(flowOf(Kind::Constant, "ADD"), std::pair(1U, 1U));
  EXPECT_EQ(flowOf(Kind::Constant, "SPARE"), std::pair(0U, 0U));
}

TEST(Mentions, TakesNoPrototypeForACall) {
  EXPECT_EQ(flowOf(Kind::Call, "negation"), std::pair(1U, 0U));
  EXPECT_EQ(flowOf(Kind::Call, "sum"), std::pair(1U, 1U));
}

TEST(Mentions, TellsReadsOfAFieldFromStores) {
  EXPECT_EQ(flowOf(Kind::Field, "depth"), std::pair(1U, 0U));
  EXPECT_EQ(flowOf(Kind::Field, "sign"), std::pair(1U, 1U));
}

} // namespace
} // namespace yf::components
