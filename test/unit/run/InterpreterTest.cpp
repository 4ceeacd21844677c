// Holds the interpreter to the compiler, on seeded random trees.
#include "analysis/Fixture.h"
#include "build/CandidateBuild.h"
#include "code/PrintTree.h"
#include "components/Site.h"
#include "run/Trial.h"
#include "support/Random.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::run {
namespace {

using Kind = Template::Kind;

/// Every function is defined for all arguments, and shows what it was given.
const std::string cGrammar = R"(%{
#include <stdio.h>
#include <string.h>
int yylex(void);
typedef struct { int x; double y; } Point;
typedef enum { RED, GREEN = 5 } Colour;
static int counter = 3;
static long long wide = 1LL << 33;
static Point origin = {1, 2.5};
static struct { unsigned bits : 3; } flags = {5};
#define TWICE(x) ((x) + (x))
#define NAME_OF(x) #x
static int note(int n) { printf("<%d>", n); return n % 7; }
static void real(double d) { printf("[%g]", d); }
static unsigned char narrow(unsigned char c) { printf("#%d", c); return c; }
static int measure(const char *text) { return text ? (int)strlen(text) : -1; }
static Point point(int x, double y) { Point p = {x, y}; return p; }
static void plot(Point p, Colour c) { printf("{%d %g %d}", p.x, p.y, c); }
static void yyerror(int *total, const char *message) { printf("%d %s", *total, message); }
%}
%parse-param {int *total}
%union { int n; double d; Point p; const char *s; }
%token <n> N
%token <d> D
%token <s> S
%type <p> item
%%
top: item { plot($1, RED); printf(" %d %lld %d\n", counter, wide, *total); plot(origin, GREEN); } ;
item: N D S N { $$ = origin; HOLE }
    | 'x' N { $$ = point(TWICE(note($2)), measure(NAME_OF(counter))); flags.bits += 1; YYABORT; } ;
%%
int yylex(void) {
  static int count;
  switch (++count) {
  case 1: yylval.n = 11; return N;
  case 2: yylval.d = -0.75; return D;
  case 3: yylval.s = "text"; return S;
  case 4: yylval.n = -4; return N;
  }
  return 0;
}
int main(void) { int total = 9; return yyparse(&total); }
)";

const std::string cxxGrammar = R"(%language "c++"
%define api.value.type variant
%define api.token.constructor
%define api.namespace {shapes}
%parse-param {int &total}
%code requires {
#include <cstdio>
#include <memory>
#include <string>
namespace shapes {
struct Node {
  virtual ~Node() {}
  virtual std::string show() const { return "node"; }
};
struct Leaf : Node {
  explicit Leaf(int n) : n(n) {}
  std::string show() const override { return std::to_string(n); }
  int n;
};
struct Label {
  Label(std::string text = "") : text(text) {}
  const std::string &name() const { return text; }
  std::string text;
};
inline int note(int n) { std::printf("int %d;", n); return n % 5; }
inline int note(char c) { std::printf("char %d;", c); return 1; }
inline int note(double d) { std::printf("double %g;", d); return 2; }
inline int note(const std::string &s) { std::printf("place %s;", s.c_str()); return 3; }
inline int note(std::string &&s) { std::printf("temporary %s;", s.c_str()); return 4; }
inline void extend(std::string &s, int n) { s += std::to_string(n); }
inline std::unique_ptr<Node> wrap(std::unique_ptr<Node> a) { note(a ? a->show() : ""); return a; }
inline Label relabel(Label label, const std::string &more) { return Label(label.name() + more); }
}
}
%code { namespace shapes { parser::symbol_type yylex(); } }
%token <int> N
%token <std::string> S
%type <std::unique_ptr<Node>> item leaf
%type <Label> label
%%
top: item { note($1 ? $1->show() : "none"); note(total); } ;
leaf: N { $$ = std::make_unique<Leaf>($1); } ;
label: S { $$ = Label($1); } ;
item: N S leaf label { HOLE note($2); note($4.name()); } ;
%%
shapes::parser::symbol_type shapes::yylex() {
  static int count;
  return ++count > 4 ? parser::make_YYEOF()
         : count % 2 ? parser::make_N(7 * count) : parser::make_S(std::string(20, 'a' + count));
}
void shapes::parser::error(const std::string &) {}
int main() { int total = 2; return shapes::parser(total).parse(); }
)";

class InterpreterTest : public analysis::AnalysisTest {
protected:
  void open(std::string grammar, const std::string &name) {
    text = grammar;
    analyzeText(grammar.replace(grammar.find("HOLE"), 4, "?\?h;"), name);
    catalog = std::make_unique<components::Catalog>(*sketch);
    site = components::siteOf(*catalog, sketch->holes[0]);
    program = std::make_unique<Program>(job, *sketch, *builder);
  }

  /// What could have undefined behaviour, show an address, or leave the action, is left out.
  static bool isHarmless(const Template &form) {
    if (form.kind == Kind::Call || form.kind == Kind::Method)
      return !form.isSystem && form.name.find("yy") == std::string::npos && form.name != "show" &&
             form.name != "error" && form.name.find("parser") == std::string::npos &&
             form.name.find("new ") == std::string::npos &&
             form.name.find("by_") == std::string::npos;
    if (form.op)
      return form.op == Op::Add || form.op == Op::Subtract || form.op == Op::BitXor ||
             form.op == Op::Choose || form.op == Op::And || form.op == Op::Not;
    if (form.kind == Kind::Variable)
      return form.name.find("yy") == std::string::npos &&
             form.name.find("std") == std::string::npos;
    if (form.kind == Kind::Field)
      return form.name.size() == 1 || form.name == "bits" || form.name == "text";
    return form.kind == Kind::Assignment || form.kind == Kind::If || form.kind == Kind::Number ||
           form.kind == Kind::Text || (form.kind == Kind::Constant && form.value);
  }

  /// Null if it has run into a blank that nothing fits.
  TreePtr randomTree(const Blank &blank, int depth) {
    if (blank.role == Blank::Role::Body) {
      Trees statements;
      for (size_t count = 1 + random.below(2); count > 0; --count)
        statements.push_back(randomTree({voidType(), Blank::Role::Statement}, depth));
      return llvm::is_contained(statements, nullptr) ? nullptr
                                                     : makeTree(catalog->store.block(), statements);
    }
    std::map<Kind, std::vector<const Template *>> byKind;
    for (const Template *value : site.values)
      if (blank.role != Blank::Role::Statement &&
          catalog->fit(*value, blank) != components::Fit::None)
        byKind[Kind::Value].push_back(value);
    for (const auto &[form, fit] : catalog->fitting(blank))
      if (isHarmless(*form) && fit != components::Fit::Loose && (depth > 0 || form->blanks.empty()))
        byKind[form->kind].push_back(form);
    if (byKind.empty())
      return nullptr;
    const Template &form =
        *random.pick(std::next(byKind.begin(), ptrdiff_t(random.below(byKind.size())))->second);
    Trees children;
    for (Blank inner : form.blanks) {
      if (inner.isLikeFirst)
        inner.type = children[0]->form->type;
      const TreePtr &child = children.emplace_back(randomTree(inner, depth - 1));
      const bool isPointer =
          child && (child->form->type->isPointer() || child->form->type->element);
      const bool changesPointer = inner.role == Blank::Role::Target && form.name != "=";
      if (!child || (isPointer && (changesPointer || inner.role == Blank::Role::Receiver)))
        return nullptr;
    }
    return makeTree(form, children);
  }

  /// C leaves the order of operands open, so at most one of them may have an effect.
  static bool hasOneOrder(const Tree &tree) {
    const auto callsOrMoves = [](const TreePtr &child) {
      return countParts(*child, Kind::Call) > 0 || child->form->type->isMoveOnly;
    };
    return (tree.kind() == Kind::Block || tree.kind() == Kind::If ||
            llvm::count_if(tree.children, callsOrMoves) < 2) &&
           llvm::all_of(tree.children, [](const TreePtr &child) { return hasOneOrder(*child); });
  }

  std::vector<Version> randomVersions(size_t count) {
    std::vector<Version> versions;
    while (versions.size() < count)
      if (const TreePtr tree = randomTree(site.blank, 3); tree && hasOneOrder(*tree))
        versions.push_back({0, tree});
    return versions;
  }

  std::string codeOf(const Tree &tree) const {
    PrintStyle style{{}, sketch->isCxx};
    style.checksArithmetic = true;
    return TreePrinter(style, {}).statement(tree);
  }

  /// The grammar with the code of each, as the tool would write it, behind a test of PICK.
  build::CandidateBuild buildAsText(const std::vector<Version> &versions) {
    std::string variant = text.substr(0, text.find("HOLE"));
    variant.insert(0, "%code {\n#include <stdlib.h>\n}\n");
    std::vector<Range> ranges;
    for (const Version &version : versions) {
      variant += "if (atoi(getenv(\"PICK\")) == " + std::to_string(ranges.size()) + ") {";
      const std::string code = codeOf(*version.tree);
      ranges.push_back({variant.size(), variant.size() + code.size()});
      variant += code + "}";
    }
    build::CompiledHeaders headers;
    return build::buildWithCandidates(job, *builder, variant + text.substr(text.find("HOLE") + 4),
                                      ranges, headers);
  }

  /// The program is built for some trees, and so can run many others.
  void check(size_t compiledCount, size_t otherCount) {
    std::vector<Version> versions = randomVersions(compiledCount);
    program->compile(versions);
    for (const Version &version : versions)
      EXPECT_NE(program->numberOf(0, *version.tree) != 0, program->isRejected(0, *version.tree));
    for (int tries = 0; tries < 20'000 && versions.size() < compiledCount + otherCount; ++tries)
      if (const Version other = randomVersions(1)[0];
          countParts(*other.tree) > 4 && program->numberOf(0, *other.tree) != 0)
        versions.push_back(other);
    ASSERT_EQ(versions.size(), compiledCount + otherCount);

    const build::CandidateBuild reference = buildAsText(versions);
    std::set<std::string> outputs;
    for (size_t i = 0; i < versions.size(); ++i) {
      const TreePtr &tree = versions[i].tree;
      SCOPED_TRACE(codeOf(*tree));
      EXPECT_EQ(program->isRejected(0, *tree), !reference.rejections[i].empty())
          << reference.rejections[i];
      if (program->isRejected(0, *tree) || !reference.rejections[i].empty())
        continue;
      const ProcessResult run =
          runTrial(*program, *sketch, {makeCompiled(voidType(), tree)}, {}).process;
      const ProcessResult wanted = reference.program->run({"", {{"PICK", std::to_string(i)}}});
      EXPECT_EQ(run.output, wanted.output);
      EXPECT_EQ(run.status, wanted.status);
      outputs.insert(run.output);
    }
    EXPECT_GT(outputs.size(), versions.size() / 4);
  }

  std::string text;
  std::unique_ptr<components::Catalog> catalog;
  components::Site site;
  std::unique_ptr<Program> program;
  Random random{1 + uint64_t(testing::GTEST_FLAG(random_seed))};
};

TEST_F(InterpreterTest, AgreesWithTheCompilerInC) {
  open(cGrammar, "g.y");
  check(150, 150);
}

TEST_F(InterpreterTest, AgreesWithTheCompilerInCxx) {
  open(cxxGrammar, "g.yy");
  check(100, 60);
}

} // namespace
} // namespace yf::run
