#include "analysis/Fixture.h"

#include "dsl/Dsl.h"
#include "support/Random.h"

namespace yf::dsl {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const char *const duals = R"(// Forward differentiation.
%type <double> C num
%%
Fun: { (dual){C, C} } ;
C: %input | {1} | {-C} | {C * C /* both */} | {sin(C)} | {pow(C, num)} | {$1.v} ;
num: %argument ;

%holes emit
%type <int> E
S: { put(E, "x"); S } | { total += E; $$ = $1; } | %empty
E: %constant | { $1 ? total : 'c' }
)";

SourcePtr dslFile(const std::string &text) {
  return std::make_shared<const SourceFile>(SourceFile{"space.dsl", text});
}

class DslTest : public analysis::AnalysisTest {
protected:
  void analyzeWith(const std::string &dsl) {
    options.readSpaces = [file = dslFile(dsl)](const Grammar &grammar) {
      return std::make_unique<Dsl>(file, grammar);
    };
    analyzeAction("#include <math.h>\ntypedef struct { double v, d; } dual;\n"
                  "dual x; int total; void put(int, const char *);",
                  "{ x = ??power(x, $1); x = ??sine(x); ??emit($1); }");
  }

  /// Each production of a nonterminal with its cost. Blanks print as "?".
  std::vector<std::string> productions(const std::string &name, size_t nonterminal) const {
    std::vector<std::string> texts;
    for (const Production &production : hole(name).dsl->nonterminals[nonterminal].productions)
      texts.push_back(rewrite::describeTerm(*sketch, hole(name), *production.pattern) + " @" +
                      std::to_string(production.cost));
    return texts;
  }
};

TEST_F(DslTest, TypesProductionsAtEachHole) {
  analyzeWith(duals);
  EXPECT_THAT(productions("power", 0), ElementsAre("(dual){?, ?} @1"));
  EXPECT_THAT(productions("power", 1),
              ElementsAre("$1 @1", "x.v @1", "x.d @1", "1 @1", "-? @1", "? * ? @1", "sin(?) @1",
                          "pow(?, ?) @1", "x.v @1"));
  EXPECT_THAT(productions("sine", 1), testing::Not(testing::Contains("pow(?, ?) @1")));
  EXPECT_THAT(productions("emit", 0),
              ElementsAre("put(?, \"x\"); ? @3", "total += ?; $$ = $1 @8", " @1"));
  EXPECT_TRUE(hole("emit").dsl->nonterminals[1].allowsAnyConstant);
  EXPECT_THAT(functions(), ElementsAre("put void(int, const char *)"));
}

TEST_F(DslTest, LocatesWhatDoesNotSuitTheHole) {
  const std::pair<const char *, const char *> cases[] = {
      {"%holes sine\nE: %input | {E + E}", "space.dsl:2.16: error: invalid operands"},
      {"%holes sine\nE: {$1.v}", "this has type 'double', where 'dual' is needed"},
      {"%holes sine\nE: {$2}", "this names a value that the hole lacks"},
      {"%holes sine\n%type <duel> E\nE: %input", "'duel' is not a type"},
      {"%holes sine\nE: E", "these rules derive nothing for ??sine"},
      {"%holes emit\nS: { if ($1) total = 1; }", "cannot hold a statement of this kind"},
      {"%holes emit\nS: { pot(1); }", "function 'pot'"},
      {"%holes cosine\nE: %input", "the grammar has no hole ??cosine"}};
  for (const auto &each : cases)
    EXPECT_THAT(failureOf([&] { analyzeWith(each.first); }), HasSubstr(each.second));
}

TEST_F(DslTest, LocatesMalformedText) {
  const std::pair<std::string, const char *> cases[] = {
      {"", "expected at least one rule"},
      {"%version 2", "only version 1"},
      {"E: { f(E] }", "']' does not match '('"},
      {"E: { \"a }", "literal is not closed"},
      {"E: E + E", "unexpected '+'"},
      {"E: F", "'F' has no rule"},
      {"E: { $left }", "expected $$"},
      {"E: { 1 } | ;", "expected a production"},
      {"%left E", "unexpected directive"},
      {"E: {" + std::string(99, '('), "nest more than 64"}};
  for (const auto &each : cases)
    EXPECT_THAT(failureOf([&] { readDsl(dslFile(each.first)); }), HasSubstr(each.second));
}

/// Whatever the bytes, the reader gives ranges that lie in the file.
void checkReader(const std::string &text) {
  try {
    for (const DslSection &section : readDsl(dslFile(text)))
      for (const DslNonterminal &nonterminal : section.nonterminals)
        for (const DslProduction &production : nonterminal.productions) {
          ASSERT_LE(production.codeOffset + production.code.size(), text.size());
          for (const DslPlace &place : production.places)
            ASSERT_LE(place.range.end, production.code.size());
        }
  } catch (const Failure &failure) {
    ASSERT_LE(failure.diagnostics.at(0).where.range.end, text.size()) << text;
  }
}

TEST(DslFuzz, SurvivesMutatedFiles) {
  const std::vector<std::string> pieces = {"{", "}",  "(", "/*", "//",     "\"",    "'",   "\\",
                                           "$", "$$", "<", ">",  "%holes", "%type", ":",   "|",
                                           ";", "\n", "%", "??", "::",     "\xff",  {'\0'}};
  Random random(
      uint64_t(GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() : 1));
  for (int round = 0; round < 3000; ++round) {
    std::string text = duals;
    for (size_t edits = 1 + random.below(4); edits > 0; --edits)
      text.replace(random.below(text.size() + 1),
                   random.below(8) == 0 ? text.size() : random.below(6),
                   random.below(2) == 0 ? random.pick(pieces) : "");
    checkReader(text);
  }
}

} // namespace
} // namespace yf::dsl
