// One case for each pattern of patterns.txt.
#include "edits/Fixture.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::edits {
namespace {

using prior::Symptom;

struct PatternCase {
  std::string pattern, tag, symbols, action;
  std::string wanted; ///< Among its results. A '~' stands for text that is yet to be found.
  std::string edited; ///< What earlier edits have made of the action, if there were any.
  Symptom symptom = Symptom::Unknown;
};

std::vector<PatternCase> patternCases() {
  const std::string check = "if ($1->size) yyerror(0);";
  return {{"inverseOperator", "i", "I I", "$$ = $1 >> $2;", "$$ = $1 << $2"},
          {"otherComparison", "i", "I I", "$$ = $1 < $2;", "$$ = $1 >= $2"},
          {"unorderedEnum", "i", "I", "$$ = shade < DARK;", "$$ = shade == DARK"},
          {"otherAssignment", "i", "I", "total = $1;", "total += $1"},
          {"opposite", "i", "I", "depth++;", "depth--"},
          {"opposite", "i", "I", "if (!$1) depth++;", "if ($1) depth++"},
          {"offByOne", "i", "I", "$$ = $1;", "$$ = $1 - 1"},
          {"lostPrefix", "i", "'-' I", "$$ = $2;", "$$ = -$2"},
          {"surplusOperand", "i", "I", "$$ = $1 - 1;", "$$ = $1"},
          {"otherValue", "n", "N N", "", "$$ = wrap($2)", "$$ = wrap($1);"},
          {"otherConstant", "i", "I", "", "shade = LIGHT", "shade = DARK;"},
          {"synonym", "i", "I", "", "set_width(MAX_WIDTH)", "set_width(MAX_DEPTH);"},
          {"firstForResult", "l", "L", "", "$$.last = $1.first", "$$.last = $$.first;"},
          {"shorthand", "n", "N N", "", "$$ = pair($1, wrap($2))", "$$ = pair($1, $2);"},
          {"otherUnit", "i", "I", "", "$$ = $1 * 60", "$$ = $1;"},
          {"withField", "i", "N I", "", "$$ = $1->size - $2", "$$ = $2;"},
          {"withBuilt", "i", "S I", "", "$$ = is_short($1) + $2", "$$ = $2;"},
          {"bitsForTruth", "i", "I I", "$$ = $1 & $2;", "$$ = $1 && $2"},
          {"rangeCheck", "i", "I", "", "if (?) { yyerror(\"~\"); YYERROR; } $$ = $1", "$$ = $1;",
           Symptom::MissingError},
          {"otherOwner", "i", "N T", "$$ = $1->size;", "$$ = $2->size"},
          {"otherVariable", "i", "I", "depth = depth + $1;", "total = total + $1"},
          {"swappedCall", "n", "N N", "$$ = pair($1, wrap($2));", "$$ = pair(wrap($2), $1)"},
          {"swappedCall", "n", "N N N", "", "$$ = pair(pair($1, wrap($3)), $2)",
           "$$ = pair(pair($1, $2), wrap($3));"},
          {"parallelOperand", "n", "N N N", "", "$$ = pair(pair($1, $2), pair($1, $3))",
           "$$ = pair(pair($1, $2), $3);"},
          {"otherArity", "n", "N", "", "$$ = wrap($1)", "$$ = pair($1, 0);"},
          {"familiarCallee", "n", "T", "$$ = wrap($1);", "$$ = counted($1)"},
          {"otherCallee", "n", "T", "$$ = wrap($1);", "$$ = listed($1)"},
          {"flagClause", "i", "I", "if ($1) depth++;", "if ($1 && !verbose) depth++"},
          {"siblingClause", "i", "N", "if ($1) depth++;", "if ($1 || is_leaf($1)) depth++"},
          {"protectiveClause", "n", "N", "if ($1) named($1->name);",
           "if ($1 && is_short($1->name)) named($1->name)"},
          {"errorClause", "i", "N", check, "if ($1->size && !is_leaf($1)) yyerror(0)", "",
           Symptom::UnwantedError},
          {"fallback", "i", "I I", "$$ = $1 << $2;", "$$ = $2 < 0 || $2 >= 32 ? 0 : $1 << $2"},
          {"emptyForNull", "n", "S", "$$ = named(NULL);", "$$ = named(\"\")", "", Symptom::Crash},
          {"hazardClause", "i", "N", "if ($1->size) depth++;", "if ($1 && $1->size) depth++", "",
           Symptom::Crash},
          {"nullGuard", "n", "N N", "$1->next = $2;", "if ($1) $1->next = $2", "", Symptom::Crash},
          {"siblingGuard", "n", "N", "wrap($1);", "if (!is_leaf($1)) wrap($1)"},
          {"underGuard", "i", "N", "total = $1->size; if ($1) depth++; else depth--;",
           "if ($1) { total = $1->size; depth++; } else { depth--; }"},
          {"underGuardOnCrash", "i", "N", "total = $1->size; if ($1) depth++;",
           "if ($1) { total = $1->size; depth++; }", "", Symptom::Crash},
          {"reportedHazard", "i", "I I", "$$ = $1 / $2;",
           "if ($2 == 0) { yyerror(\"~\"); YYERROR; } $$ = $1 / $2"},
          {"reportedCrash", "i", "N", "$$ = $1->size;",
           "if (!$1) { printf(\"~\"); exit(1); } $$ = $1->size", "", Symptom::Crash},
          {"hazardGuard", "i", "I I", "$$ = $1 % $2;",
           "if ($2 == 0) { depth++; YYERROR; } $$ = $1 % $2", "depth++; $$ = $1 % $2; YYERROR;"},
          {"modeGuard", "i", "I", "$$ = $1;", "if (verbose) $$ = -$1; else $$ = $1", "$$ = -$1;"},
          {"computedGuard", "i", "I", "$$ = $1;", "$$ = $1; if (?) YYERROR",
           "$$ = $1; if ($1) YYERROR;"},
          {"oneArm", "i", "I", "", "$$ = 2", "if ($1) $$ = 1; else $$ = 2;"},
          {"passOrBuild", "n", "N", "$$ = wrap($1);", "if ($1->name) $$ = $1; else $$ = wrap($1)"},
          {"fieldStore", "n", "N I", "$$ = $1;", "$$ = $1; $$->size *= $2"},
          {"fieldStore", "n", "N", "struct node *n = wrap($1); $$ = n;",
           "struct node *n = wrap($1); n->name = $1->name; $$ = n"},
          {"elementStore", "t", "T N", "$$ = $1;", "$1->items[$1->count++] = $2; $$ = $1"},
          {"refill", "n", "N S", "free($1->name);", "free($1->name); $1->name = $2"},
          {"divertedStore", "l", "L N", "$$.first = $2;",
           "if ($1.last) $1.last->next = $2; else $$.first = $2"},
          {"linkedAppend", "l", "L N", "",
           "$$ = $1; if ($$.last) $$.last->next = $2; else $$.first = $2; $$.last = $2"},
          {"firstCount", "i", "I", "$$ = limit;", "limit++; $$ = limit"},
          {"furtherCount", "i", "I", "$$ = $1;", "$$ = $1; total = 0"},
          {"reset", "i", "I", "$$ = $1;", "$$ = $1; current = (struct table){0}"},
          {"lostBreak", "i", "I", "switch ($1) { case 1: depth++; case 2: total++; break; }",
           "switch ($1) { case 1: depth++; break; case 2: total++; break; }"},
          {"recovery", "i", "error", "$$ = 0;", "$$ = 0; yyerrok"},
          {"printOfListed", "i", "I S I", "?\?print($1, $2, $3);",
           "printf(\"~%d~%d~%s~\", $3, $1, $2)", ";"},
          {"printIntoResult", "buffer", "I S", "?\?spell;", "sprintf($$, \"~%s~\", $2)", ";"}};
}

/// As the search would hold it: only the statements that were there before stand in the grammar.
TreePtr asEditOf(const Tree &present, const Tree &edited) {
  Trees statements;
  for (const TreePtr &statement : edited.children)
    statements.push_back(mentions(present, statement->hash) ? statement
                                                            : withoutOrigins(statement));
  return makeTree(*edited.form, statements);
}

TEST_F(RewriteTest, EachPatternMakesItsEdit) {
  const std::vector<PatternCase> cases = patternCases();
  std::vector<Sample> samples;
  for (const PatternCase &each : cases)
    for (const std::string &action : {each.action, each.edited})
      samples.push_back({each.tag, each.symbols, action});
  prepare(samples);
  for (size_t i = 0; i < cases.size(); ++i) {
    prior::Evidence evidence;
    evidence.symptom = cases[i].symptom;
    evidence.tellingVariables = {components::labelOf(Template::Kind::Variable, "verbose")};
    evidence.factors = {60};
    select(2 * i, evidence);
    const TreePtr code =
        cases[i].edited.empty() ? site.body : asEditOf(*site.body, *catalog->actions[2 * i + 1]);
    std::vector<std::string> texts;
    for (const Rewrite &rewrite : findRewrites(*prior, code)) {
      if (rewrite.pattern->name != cases[i].pattern)
        continue;
      std::string &text = texts.emplace_back(textOf(*rewrite.tree));
      for (size_t gap = 0; (gap = text.find("\\001")) != std::string::npos;)
        text.replace(gap, 4, "~");
    }
    EXPECT_THAT(texts, testing::Contains(cases[i].wanted)) << cases[i].pattern;
  }
}

TEST(StockPatterns, EachHasACase) {
  const std::vector<PatternCase> cases = patternCases();
  for (const Pattern &pattern : PatternSet::stock().patterns)
    EXPECT_TRUE(llvm::any_of(cases, [&](auto &each) { return each.pattern == pattern.name; }))
        << pattern.name;
}

} // namespace
} // namespace yf::edits
