// The user's program, built once with trace points. It pauses at each hole and asks us for the
// answer, so a candidate needs no build, and there is only one evaluator of terms.
#pragma once

#include "rewrite/Write.h"
#include "term/Evaluate.h"

namespace yf {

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
  /// Whether to pause at watched expressions too, which slows the run.
  virtual bool watchesExpressions() const { return false; }
  /// A value to use instead of the watched expression's own, in the type of its term.
  virtual std::optional<Word> override(unsigned /*known*/, const std::vector<Word> & /*inputs*/) {
    return std::nullopt;
  }
};

struct Run {
  ProcessResult process;
  std::vector<int> reductions; ///< Rules, as each action starts.
  std::vector<int> tokens;     ///< Symbols that the lexer gave, if RunOptions::wantsTokens.
  bool hadSyntaxError = false; ///< The parser met one; YYERROR and YYABORT do not count.
  bool wasTraced = false;      ///< The instrumented parser started at all.
};

/// The value of each `YF_CHOICE(n)` in the actions, by n; 0 for those not listed. A repair compiles
/// many versions of an action at once and picks among them this way.
using Choices = std::vector<unsigned>;

struct RunOptions {
  enum class Purpose { Trace, Probe, Search };
  /// Only a trace run gets the full time. A search run is counted as such.
  Purpose purpose = Purpose::Trace;
  Choices choices;
  bool wantsTokens = false;
};

class Program {
public:
  /// Instruments the sketch and builds it. If that fails, it may build once more, without the
  /// macros and the watched expressions.
  Program(Job &job, const Sketch &sketch, Builder &builder);
  struct BuildOnce {};
  Program(Job &job, const Sketch &sketch, Builder &builder, BuildOnce);
  ~Program();

  /// Thread-safe.
  Run run(const Stimulus &input, Responder &responder, const RunOptions &options = {});
  const std::vector<WatchedExpression> &watchedExpressions() const;

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace yf
