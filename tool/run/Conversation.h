// Serves one run: hands each pause of the parser to a responder, and carries out its wishes.
#pragma once

#include "run/Connection.h"
#include "run/Program.h"
#include "run/Repertoire.h"

namespace yf::run {

class Conversation {
public:
  Conversation(const Sketch &sketch, const Repertoire &repertoire,
               const std::vector<WatchedExpression> &watched, Connection &connection,
               Responder &responder, size_t pauseLimit)
      : sketch(sketch), repertoire(repertoire), watched(watched), connection(connection),
        responder(responder), pausesLeft(pauseLimit) {}

  /// Serves pauses until the run is over, or until the parser resumes in that frame.
  bool serve(std::optional<Word> frame = std::nullopt);
  /// Whether the run was ended for pausing too often.
  bool wasEndless() const { return pausesLeft == 0; }

private:
  class Visit;
  void serveHole();
  void serveWatched();

  const Sketch &sketch;
  const Repertoire &repertoire;
  const std::vector<WatchedExpression> &watched;
  Connection &connection;
  Responder &responder;
  size_t pausesLeft;
};

} // namespace yf::run
