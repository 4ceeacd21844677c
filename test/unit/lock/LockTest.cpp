#include "lock/Relock.h"
#include "support/Random.h"

#include <gtest/gtest.h>

namespace yf::lock {
namespace {

std::string rules(const std::string &now, const std::string &then) {
  return relock("%%\n" + now, "%%\n" + then).substr(3);
}

std::string action(const std::string &now, const std::string &then) {
  return rules("e: e '+' e " + now, "e: e '+' e " + then).substr(11);
}

TEST(Lock, KeepsWhatTheUserHasEditedAroundAHole) {
  EXPECT_EQ(action("{ total = ??f; }", "{ $$ = $1 * $3; }"), "{ total = $1 * $3; }");
  EXPECT_EQ(action("{ $$ = ??f * 2; }", "{ $$ = $1 + $3; }"), "{ $$ = ($1 + $3) * 2; }");
  EXPECT_EQ(action("{ $$ = neg(??f); }", "{ $$ = $1 * ($3 + 1); }"),
            "{ $$ = neg(($1 * ($3 + 1))); }");
  EXPECT_EQ(action("{ $$ = ??f; }", "{ free($1); $$ = $3; }"), "{ $$ = $3; }");
  EXPECT_EQ(action("{ $$ = ??f; }", "{ p->value = 1; $$ = $3; }"), "{ $$ = $3; }");
  EXPECT_EQ(action("{ log(2); ??; }", "{ log(1); a(); b(); }"), "{ log(2); a(); b(); }");
  EXPECT_EQ(action("{ if (x) ??; }", "{ a(); b(); }"), "{ if (x) { a(); b(); } }");
  EXPECT_EQ(action("{ /* new */ $$ = ??f; }", "{ /* old */ $$ = $3; }"), "{ /* new */ $$ = $3; }");
}

TEST(Lock, KeepsTemporariesWithTheirHole) {
  EXPECT_EQ(action("{ top = ??f(pop(), pop()); }", "{ int first = pop(); $$ = pop() - first; }"),
            "{ int first = pop(); top = pop() - first; }");
}

TEST(Lock, HasNoCodeForAHoleWhoseArgumentsHaveChanged) {
  EXPECT_EQ(action("{ $$ = ??f($1, $3 + 1); }", "{ $$ = $1 * $3; }"), "{ $$ = ??f($1, $3 + 1); }");
  EXPECT_EQ(action("{ $$ = ??f($1, $3 + 1); }", "{ $$ = $1 * ($3 + 1); }"),
            "{ $$ = $1 * ($3 + 1); }");
}

TEST(Lock, FollowsRulesThatMoveOrAreRenamed) {
  const std::string lock = "s: e; e: e '+' e { A; } | e '*' e { B; } | N { C; }";
  EXPECT_EQ(rules("e: N { ??; } | e '*' e { ??; }; s: e; e: e '+' e { ??; }", lock),
            "e: N { C; } | e '*' e { B; }; s: e; e: e '+' e { A; }");
  EXPECT_EQ(rules("s: x; x: x '*' x { ??; } | NUM { ??; }", lock),
            "s: x; x: x '*' x { B; } | NUM { C; }");
  EXPECT_EQ(rules("s: e; e: e '+' t { ??; } | t; t: t '*' t { ??; }", lock),
            "s: e; e: e '+' t { A; } | t; t: t '*' t { B; }");
}

TEST(Lock, LeavesAllUsesOfANameOpenIfOneIsNew) {
  EXPECT_EQ(
      rules("e: 'a' { ??f; } | 'b' { ??g; } | 'c' 'd' { ??f; }", "e: 'a' { A; } | 'b' { B; }"),
      "e: 'a' { ??f; } | 'b' { B; } | 'c' 'd' { ??f; }");
}

TEST(Lock, TakesAnyBytes) {
  const std::string grammar =
      "%%\ne: e '+' e { if (x) ??; $$ = f(??g($1, ??h()), 2); } | /* no */ | N;";
  const std::string lock =
      "%%\ne: e '+' e { if (x) { int value = 1; } $$ = f($1 + 3, 2); } | /* no */ { $$ = 0; } | N;";
  ASSERT_EQ(relock(grammar, lock, true), lock);
  Random random(1);
  for (int round = 0; round < 500; ++round) {
    std::string damaged = lock;
    for (size_t edits = 1 + random.below(3); edits > 0; --edits)
      damaged.replace(random.below(damaged.size()), random.below(4), random.below(2),
                      random.pick(std::string("{}();|:\"/*?\n")));
    EXPECT_EQ(relock(grammar, damaged, true).find("%%\ne: e '+' e {"), 0U) << damaged;
  }
}

} // namespace
} // namespace yf::lock
