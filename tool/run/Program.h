// The user's program, built with trace points. It pauses at each hole and asks us for the answer,
// so arithmetic needs no build, and there is only one evaluator of it. Other candidates run in
// the parser, as Plan.h describes, and each run picks among them.
#pragma once

#include "code/Evaluate.h"
#include "rewrite/Write.h"
#include "run/Versions.h"

namespace yf::run {

/// Arithmetic, or a condition, that the user wrote in an action. Watching these shows how the
/// result of one hole reaches the next hole and the output.
struct WatchedExpression {
  TermPtr term; ///< Over inputs that are all numbers. For a branch it is a Bool.
  std::vector<const Type *> inputs;
  bool isBranch = false; ///< It decides an if, a loop, or a ?:, && or || with opaque parts.
  Range range;
};

/// The program, paused in a hole.
class HoleCall : public Machine {
public:
  unsigned hole = 0;
};

/// Decides what a paused program does next. One object serves one run.
class Responder {
public:
  virtual ~Responder() = default;
  /// The result, in the hole's type; any value for a statement. None ends the run.
  virtual std::optional<Value> answer(HoleCall &call) = 0;
  /// Makes it ready for another run, if it can. Only then may its runs be forks.
  virtual bool restart() { return false; }
  /// Whether to pause at watched expressions too, which slows the run.
  virtual bool watchesExpressions() const { return false; }
  /// A value to use instead of the watched expression's own, in the type of its term.
  virtual std::optional<Word> override(unsigned /*expression*/,
                                       const std::vector<Word> & /*inputs*/) {
    return std::nullopt;
  }
};

/// What the lexer gave with a token.
struct Lexeme {
  int code = 0;     ///< What yylex returned; 0 where the skeleton does not tell.
  Word value = 0;   ///< The first bytes of its value, if RunOptions::wantsValues.
  std::string text; ///< The start of what those point to, if they are an address.
  /// The later token by which that text had changed, or 0; and what it had become.
  size_t changedAt = 0;
  std::string laterText;
};

/// What a real run did, token by token.
struct TokenTrace {
  std::vector<size_t> parseStarts; ///< The first token of each call of the parser.
  std::vector<size_t> refused;     ///< The token at each syntax error.
  std::vector<size_t> readBefore;  ///< For each reduction, how many tokens had been read.
  std::vector<Lexeme> lexemes;     ///< Of the first 65,536 tokens.
};

/// Where a real run was when one of its processes crashed, or else when it ended.
struct LastPlace {
  bool isInLexer = false;
  std::optional<int> rule; ///< Whose action was running.
  int signal = 0;          ///< Of the crash, if it was seen. A script may hide it from the status.
};

struct Run {
  ProcessResult process;
  std::vector<int> reductions; ///< Rules, as each action starts.
  std::vector<int> tokens;     ///< Symbols that the lexer gave, if RunOptions::wantsTokens.
  std::set<unsigned> picked;   ///< The holes that ran a version with no pause.
  bool hadSyntaxError = false; ///< The parser met one; YYERROR and YYABORT do not count.
  bool wasTraced = false;      ///< The instrumented parser started at all.
  bool hasExited = false;      ///< Its process came to its end, though a script may have gone on.
  TokenTrace byToken;          ///< If RunOptions::wantsTokens.
  LastPlace last;
};

/// By hole, the number of the version to run with no pause. With 0 a hole asks the responder,
/// unless it is a whole action, which then runs as it stands.
using Choices = std::vector<unsigned>;
/// Makes such a hole ask.
constexpr unsigned askChoice = ~0U;

struct RunOptions {
  enum class Purpose {
    Trace,   ///< Of an example. It is a real run, whose time sets the limits of later ones.
    Explore, ///< Of a generated input.
    Probe,
    Search
  };
  Purpose purpose = Purpose::Trace;
  Choices choices;
  bool wantsTokens = false;
  std::map<unsigned, std::vector<Word>> steps; ///< By hole, those of its choice.
  /// If the length of the right output is known, a run that prints far more is ended.
  std::optional<size_t> expectedBytes;
  bool wantsValues = false; ///< Of the tokens.
  /// Once it has read this many tokens, the program only reads the rest, and ends. 0 for never.
  size_t onlyLexesFrom = 0;

  bool getsFullTime() const { return purpose == Purpose::Trace || purpose == Purpose::Explore; }
};

class Program {
public:
  /// Builds nothing yet. The first run does, if nothing has been compiled by then.
  Program(Job &job, const Sketch &sketch, build::Builder &builder);
  ~Program();

  /// Builds the program anew with these versions and those that are kept, unless it has them all.
  /// Not while a run is going on.
  void compile(const std::vector<Version> &versions);
  /// The same, but one of these that the compiler wants in another form waits for a later build.
  void offer(const std::vector<Version> &versions);
  /// Every later build can pause at watched expressions, although no hole needs that.
  void watchAlways();
  /// Every later build has this version too.
  void keep(const Version &version);
  /// From 1; 0 if the program lacks it.
  unsigned numberOf(unsigned hole, const Tree &tree) const;
  /// That number, and the steps that go with it.
  Selection select(unsigned hole, const Tree &tree) const;
  /// The same for trees that need the same code.
  uint64_t shapeOf(const Version &version) const;
  /// Whether Bison, the compiler or the linker has refused it.
  bool isRejected(unsigned hole, const Tree &tree) const;

  /// Thread-safe.
  Run run(const Stimulus &input, Responder &responder, const RunOptions &options = {});
  const std::vector<WatchedExpression> &watchedExpressions() const;

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace yf::run
