// Messages for the user, and the exception that carries them out of a job that cannot go on.
#pragma once

#include "support/Source.h"

#include <exception>

namespace yf {

enum class Severity { Error, Warning, Note };

struct Diagnostic {
  Severity severity = Severity::Error;
  Location where;
  std::string message;
  std::string detail; ///< Lines shown indented below the excerpt, such as a compiler's output.
};
using Diagnostics = std::vector<Diagnostic>;

Diagnostic error(Location where, std::string message, std::string detail = {});
Diagnostic warning(Location where, std::string message, std::string detail = {});
Diagnostic note(Location where, std::string message, std::string detail = {});

bool hasError(const Diagnostics &diagnostics);

/// "file:line.col: error: ..." with a caret excerpt, or "yacc-fill: error: ..." for no place.
std::string render(const Diagnostic &diagnostic, bool inColour = false);
/// Whether the descriptor is a terminal that takes colour, and NO_COLOR does not forbid it.
bool takesColour(int descriptor);
/// In a diagnostic's detail, the lines of a diff follow a line that ends so.
constexpr std::string_view diffLegend = "(- expected, + printed):";
/// A diff with its removed lines in red and its added ones in green.
std::string colourDiff(std::string_view diff);

/// The text in single quotes on one line, with control characters escaped and a long middle cut.
std::string quote(std::string_view text);

/// "1 hole", "2 holes".
std::string plural(size_t count, std::string_view noun);

/// Ends the job. Only the driver turns it into an exit status.
class Failure : public std::exception {
public:
  enum class Kind { NoAnswer, BadInput, TimedOut, Interrupted };

  Failure(Kind kind, Diagnostics diagnostics);
  static Failure badInput(Location where, std::string message, std::string detail = {});
  const char *what() const noexcept override;
  bool foundNoAnswer() const { return kind == Kind::NoAnswer || kind == Kind::TimedOut; }

  Kind kind;
  Diagnostics diagnostics;
};

} // namespace yf
