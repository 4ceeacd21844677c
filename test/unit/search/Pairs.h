// A built grammar with two holes, each of which prints one part of the output.
#pragma once

#include "analysis/Fixture.h"
#include "search/Attempt.h"
#include "search/Tools.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {

class PairsTest : public analysis::AnalysisTest {
protected:
  void SetUp() override {
    analyzeText(R"(%{
#include <stdio.h>
int yylex(void);
void plain(int n) { printf("plain %d; ", n); }
void round_(int n) { printf("round (%d); ", n); }
void square(int n) { printf("square [%d]; ", n); }
void angle(int n) { printf("angle <%d>; ", n); }
%}
%union { int n; }
%token <n> NUM
%%
line: %empty | line item { printf("and then "); } ;
item: 'a' NUM { ?)"
                R"(?a($2); } | 'b' NUM { ?)"
                R"(?b($2); } ;
%%
int yylex(void) {
  int c = getchar();
  yylval.n = c - '0';
  return c == EOF ? 0 : c < 'a' ? NUM : c;
}
)");
    catalog = std::make_unique<components::Catalog>(*sketch);
    program = std::make_unique<run::Program>(job, *sketch, *builder);
    tools.emplace(judge::SearchContext{job, *sketch, *program, {}}, *catalog);
    for (const unsigned hole : {0U, 1U})
      for (const char *function : {"plain", "round_", "square", "angle"})
        program->keep({hole, calling(hole, function).tree});
    program->compile({});
  }

  Change calling(unsigned hole, const std::string &function) {
    const Template &call =
        **llvm::find_if(catalog->store.all(), [&](auto *form) { return form->name == function; });
    const TreePtr value = makeTree(*tools->code.spaceOf(hole)->site.values[0]);
    const TreePtr tree = makeTree(catalog->store.block(), {makeTree(call, {value})});
    return {hole, tree, tools->code.termOf(hole, tree)};
  }

  void addExample(const std::string &input, const std::string &output) {
    judge::Case &subject = store.emplace_back(judge::Case{{{input}, output}});
    subject.traced = run::runTrial(*program, *sketch, {}, subject.example.input);
    tools->judge.noteTrace(subject);
    cases.push_back(&subject);
  }

  std::unique_ptr<components::Catalog> catalog;
  std::unique_ptr<run::Program> program;
  std::optional<SearchTools> tools;
  std::deque<judge::Case> store;
  judge::Cases cases;
};

} // namespace yf::search
