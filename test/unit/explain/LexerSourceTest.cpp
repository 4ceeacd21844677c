#include "explain/LexerSource.h"

#include "analysis/Fixture.h"
#include "support/Files.h"

namespace yf::explain {
namespace {

using LexerSourceTest = analysis::AnalysisTest;

TEST_F(LexerSourceTest, OfTwoFlexFilesItTakesTheOneWithTheGrammarsTokens) {
  analyzeText("%{\nint yylex(void);\nvoid yyerror(const char *);\n%}\n%token WORD NUMBER\n%%\n"
              "line: WORD NUMBER { ?\?h; } ;\n%%\nint yylex(void) { return 0; }\n");
  const std::string folder = job.makeDirectory("lexers");
  writeFile(folder + "/macro.l", "%%\n[0-9]+ return NUMBER;\n#.* return DIRECTIVE;\n");
  writeFile(folder + "/main.l", "%%\n[0-9]+ return NUMBER;\n[a-z]+ { BEGIN 0; return WORD; }\n");
  const LexerSource lexer(sketch->grammar, {folder + "/macro.l", folder + "/main.l"});
  EXPECT_EQ(lexer.locateNext("7").file->path, folder + "/main.l");
  EXPECT_TRUE(lexer.sharesState(*sketch));
}

} // namespace
} // namespace yf::explain
