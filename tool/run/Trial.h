// One run of the instrumented program with a term in each hole.
#pragma once

#include "run/Program.h"

namespace yf::run {

/// A run is ended when it has called holes this often.
constexpr size_t maxHoleCalls = 100'000;

struct RecordedCall {
  unsigned hole = 0;
  /// By Hole::inputs: each number that could be read; none for other inputs.
  std::vector<std::optional<Word>> numbers;
  Value result;

  /// The numbers as the inputs of a term, with 0 for those that are missing.
  std::vector<Word> words() const;
};

struct Trial : Run {
  std::vector<RecordedCall> calls;
  /// The hole whose term had undefined behaviour, which ended the run.
  std::optional<unsigned> undefinedIn;
};

/// The call's inputs, with no result yet.
RecordedCall recordCall(const Hole &hole, HoleCall &call);

/// A harmless answer for a hole with no term: 1 or the first enumerator, else an argument of the
/// right type, else an empty value; nothing for a statement.
Value placeholderAnswer(const Hole &hole, HoleCall &call);

/// Holes that the completion leaves null get placeholder answers. Thread-safe.
Trial runTrial(Program &program, const Sketch &sketch, const Completion &completion,
               const Stimulus &input, const RunOptions &options = {});

} // namespace yf::run
