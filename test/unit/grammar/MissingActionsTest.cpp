#include "grammar/MissingActions.h"
#include "support/Helpers.h"

#include <gmock/gmock.h>

namespace yf {
namespace {

struct MissingActions : testing::Test {
  Job job{{}};
  Grammar read(const std::string &text, const std::vector<std::string> &flags = {"-Wnone"}) {
    return readWithMissingActions(job, sourceOf("g.y", text), flags);
  }
};

TEST_F(MissingActions, BecomeHolesAtTheEndsOfUsefulAlternatives) {
  const Grammar grammar = read("%glr-parser\n%%\n"
                               "s: 'a'[x] %prec 'b' %dprec 1 %merge <m> /* c */\r\n"
                               " | %empty | 'b' { f(); } t // d\n"
                               " | 'c' { ?\?; } %prec 'a' | 'd' %?{ ok } %prec 'a'\n"
                               "lost: 'e'\n"
                               "t:");
  EXPECT_EQ(grammar.file->text, "%glr-parser\n%%\n"
                                "s: 'a'[x] %prec 'b' %dprec 1 %merge <m> { ?\?; } /* c */\r\n"
                                " | %empty { ?\?; } | 'b' { f(); } t { ?\?; } // d\n"
                                " | 'c' { ?\?; } %prec 'a' | 'd' %?{ ok } %prec 'a'\n"
                                "lost: 'e'\n"
                                "t: { ?\?; }");
  std::string holes;
  for (const HoleUse &use : grammar.holes)
    holes += use.name + (use.isOptional ? "? " : " ");
  EXPECT_EQ(holes, "3? 4a? 4b? 5 7? ");
}

TEST_F(MissingActions, DoNotShowInMessages) {
  testing::internal::CaptureStderr();
  read("%union { int i; char *s; }\n%token <s> A\n%type <i> s\n%%\ns: A | | A A { $$ = 1; $ }", {});
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "g.y:5.24: warning: stray '$' [-Wother]\n"
                                                    "    5 | s: A | | A A { $$ = 1; $ }\n"
                                                    "      |                        ^\n");
}

TEST_F(MissingActions, AreNoErrorsUnderWerror) {
  EXPECT_EQ(read("%union { int i; }\n%type <i> s\n%%\ns: 'a'", {"-Werror"}).holes.size(), 1U);
}

} // namespace
} // namespace yf
