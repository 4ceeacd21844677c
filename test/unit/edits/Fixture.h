// A grammar with one rule for each piece of code that a test edits.
#pragma once

#include "analysis/Fixture.h"
#include "code/PrintTree.h"
#include "edits/Rewriter.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FormatVariadic.h>

namespace yf::edits {

class RewriteTest : public analysis::AnalysisTest {
protected:
  struct Sample {
    std::string tag, symbols, action;
  };

  /// The samples' actions come first among the grammar's, in their order.
  void prepare(const std::vector<Sample> &samples) {
    std::string declarations, rules, start;
    for (size_t i = 0; i < samples.size(); ++i) {
      const std::string name = "r" + std::to_string(i), token = "T" + std::to_string(i);
      declarations += llvm::formatv("%token {0}\n%type <{1}> {2}\n", token, samples[i].tag, name);
      rules += name + ": " + samples[i].symbols + " { " + samples[i].action + " };\n";
      start += llvm::formatv(" | {0} {1}", token, name);
    }
    analyzeText(R"(%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *);
struct node { int size; char *name; struct node *next; };
struct list { struct node *first, *last; };
struct table { int size, count; struct node **items; };
struct node *pair(struct node *, struct node *), *wrap(struct node *);
struct node *named(char *), *counted(struct table *), *listed(struct table *);
struct node *tuple(int count, ...);
int is_leaf(struct node *), is_short(char *);
enum shade { LIGHT, DARK } shade;
enum { MAX_DEPTH = 8, MAX_WIDTH = 8 };
void set_width(int);
int depth, total, verbose, limit;
struct table current;
%}
%union { int i; char *s; struct node *n; struct list l; struct table *t; char buffer[8]; }
%token <i> I
%token <s> S
%token <n> N
%token <l> L
%token <t> T
%start start
)" + declarations +
                "%%\n" + rules + R"(
start: N T { if (verbose && is_leaf($1) && is_short($1->name)) total = limit; counted($2); }
 | S { if (!$1) exit(2); }
 | L N { $<n>$ = wrap($2); }
 | L S { $<i>$ = is_short($2); }
)" + start + ";\n%%\nint yylex(void) { return 0; }\n");
    catalog = std::make_unique<components::Catalog>(*sketch);
    model = std::make_unique<prior::GrammarModel>(*catalog, catalog->actions);
  }

  /// Makes that sample the site: its hole if it has one, and else the action under repair.
  void select(size_t sample, prior::Evidence evidence = {}) {
    prior.reset();
    const auto use = llvm::find_if(sketch->grammar.holes,
                                   [&](auto &each) { return size_t(each.action) == sample; });
    site = use == sketch->grammar.holes.end()
               ? components::siteOfRule(*catalog, sketch->grammar.actions[sample].rule)
               : components::siteOf(*catalog, hole(use->name));
    prior = std::make_unique<prior::Prior>(
        *model, site, prior::Prior::Settings{&prior::Weights::fitted(), std::move(evidence)});
  }

  static std::string textOf(const Tree &tree) { return TreePrinter({}, {}).print(tree).text; }

  std::unique_ptr<components::Catalog> catalog;
  std::unique_ptr<prior::GrammarModel> model;
  components::Site site;
  std::unique_ptr<prior::Prior> prior;
};

} // namespace yf::edits
