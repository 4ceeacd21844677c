#include "support/Job.h"

#include "support/Posix.h"
#include "support/Text.h"

#include <condition_variable>
#include <set>
#include <sys/ioctl.h>
#include <thread>
#include <unistd.h>

namespace yf {
namespace {

using namespace std::chrono_literals;

bool canRedrawLines() {
  return isatty(STDERR_FILENO) != 0 && environmentVariable("TERM") != "dumb";
}

/// A line that wraps could not be erased.
std::string fitTerminal(std::string_view text) {
  winsize size{};
  const size_t width =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
  text = text.substr(0, std::min(text.find('\n'), width - 1));
  while (!isUtf8(text))
    text.remove_suffix(1);
  return std::string(text);
}

} // namespace

struct Log::State {
  Level level = Level::Normal;
  bool showsProgress = false;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::mutex mutex;
  std::condition_variable closing;
  bool isClosed = false;
  std::string activity;
  std::string shown;
  std::set<std::string> told; ///< Two builds of one project have the same things to say.
  std::thread painter;

  /// Both need the mutex.
  void print(std::string_view text) {
    if (!shown.empty())
      writeAll(STDERR_FILENO, "\r\33[K");
    shown.clear();
    writeAll(STDERR_FILENO, text);
  }
  void paint() {
    const auto seconds = (std::chrono::steady_clock::now() - start) / 1s;
    if (seconds == 0 || activity.empty())
      return;
    const std::string line = fitTerminal("[" + std::to_string(seconds) + " s] " + activity);
    if (line != shown) {
      print(line);
      shown = line;
    }
  }

  void paintUntilClosed() {
    std::unique_lock lock(mutex);
    while (!closing.wait_for(lock, 100ms, [&] { return isClosed; }))
      paint();
    print("");
  }
  void write(std::string_view text) {
    const std::lock_guard lock(mutex);
    print(text);
  }
};

Log::Log(Level level) : state(std::make_unique<State>()) {
  state->level = level;
  state->showsProgress = level != Level::Quiet && canRedrawLines();
}

Log::~Log() {
  if (!state->painter.joinable())
    return;
  {
    const std::lock_guard lock(state->mutex);
    state->isClosed = true;
  }
  state->closing.notify_one();
  state->painter.join();
}

void Log::report(const Diagnostic &diagnostic) {
  state->write(render(diagnostic, takesColour(STDERR_FILENO)));
}

void Log::report(const Diagnostics &diagnostics) {
  for (const Diagnostic &diagnostic : diagnostics)
    report(diagnostic);
}

void Log::always(const std::string &line) {
  state->write(endsWith(line, "\n") ? line : line + "\n");
}

void Log::info(const std::string &line) {
  std::unique_lock lock(state->mutex);
  const bool isNew = state->told.insert(line).second;
  lock.unlock();
  if (isNew && state->level != Level::Quiet)
    always(line);
}

void Log::verbose(const std::string &line) {
  if (isVerbose())
    always(line);
}

bool Log::isVerbose() const { return state->level == Level::Verbose; }

void Log::progress(const std::string &activity) {
  if (!state->showsProgress)
    return;
  const std::lock_guard lock(state->mutex);
  state->activity = activity;
  if (activity.empty())
    state->print("");
  else if (!state->painter.joinable())
    state->painter = std::thread(&State::paintUntilClosed, state.get());
}

void Log::prompt(const std::string &text) {
  progress("");
  state->write(text);
}

} // namespace yf
