#include "program/Program.h"

#include "program/Conversation.h"
#include "program/Instrument.h"

#include <algorithm>

namespace yf {
namespace {

bool lacksTracePoints(const Failure &failure) {
  return std::any_of(failure.diagnostics.begin(), failure.diagnostics.end(), [](const auto &each) {
    return (each.message + each.detail).find(missingTracePoints) != std::string::npos;
  });
}

/// They serve only to follow the values of holes.
std::vector<WatchedSite> watchedSitesOf(const Sketch &sketch) {
  return sketch.holes.empty() ? std::vector<WatchedSite>() : findWatchedSites(sketch);
}

/// A count, unlike a time, ends a looping candidate at the same point on every machine.
size_t pauseLimit(const Stimulus &input, const RunOptions &options, bool watchesExpressions) {
  const size_t base = options.purpose == RunOptions::Purpose::Search ? 10'000 : 200'000;
  return (base + 100 * input.text.size()) * (watchesExpressions ? 4 : 1);
}

void readTrace(const yf_shared &shared, const Grammar &grammar, Run &run) {
  run.wasTraced = shared.yf_started != 0;
  run.hadSyntaxError = shared.yf_had_error != 0;
  const size_t count = std::min<size_t>(shared.yf_event_count, YF_MAX_EVENTS);
  for (size_t i = 0; i < count; ++i) {
    const int event = shared.yf_events[i];
    if (event >= 0 && size_t(event) < grammar.rules.size())
      run.reductions.push_back(event);
    else if (event < 0 && ~event < int(grammar.symbols.size()))
      run.tokens.push_back(~event);
  }
}

} // namespace

struct Program::State {
  Job &job;
  const Sketch &sketch;
  std::optional<Operations> operations;
  std::vector<WatchedExpression> known;
  std::unique_ptr<Executable> executable;

  std::mutex mutex;
  std::vector<std::unique_ptr<Channel>> idleChannels;
  std::optional<double> slowestTrace;

  void build(Builder &builder, const std::vector<WatchedSite> &sites, bool withMacros) {
    operations.emplace(sketch, withMacros);
    try {
      executable =
          builder.buildInstrumented(instrument(sketch, *operations, sites), operations->header());
    } catch (const Failure &failure) {
      if (!lacksTracePoints(failure))
        throw;
      throw Failure::badInput({}, missingTracePoints,
                              "It needs the skeletons of Bison 3.8. Set BISON to name one.");
    }
    for (const WatchedSite &site : sites)
      known.push_back(site.expression);
  }

  std::unique_ptr<Channel> takeChannel() {
    const std::lock_guard lock(mutex);
    if (idleChannels.empty())
      return std::make_unique<Channel>(job);
    auto channel = std::move(idleChannels.back());
    idleChannels.pop_back();
    channel->reset();
    return channel;
  }

  double cpuLimit(const RunOptions &options) {
    const std::lock_guard lock(mutex);
    const bool isLimited = options.purpose != RunOptions::Purpose::Trace && slowestTrace;
    return isLimited ? 0.3 + 10 * *slowestTrace : 0;
  }

  void finish(std::unique_ptr<Channel> channel, const RunOptions &options, const Run &run) {
    const bool isSearch = options.purpose == RunOptions::Purpose::Search;
    ++job.costs.runs;
    job.costs.searchRuns += isSearch;
    const std::lock_guard lock(mutex);
    idleChannels.push_back(std::move(channel));
    if (options.purpose == RunOptions::Purpose::Trace &&
        run.process.end != ProcessResult::End::TimedOut)
      slowestTrace = std::max(slowestTrace.value_or(0), run.process.cpuSeconds);
  }
};

Program::Program(Job &job, const Sketch &sketch, Builder &builder) : state(new State{job, sketch}) {
  const std::vector<WatchedSite> sites = watchedSitesOf(sketch);
  try {
    state->build(builder, sites, true);
  } catch (const Failure &failure) {
    const bool hasMacros = std::any_of(sketch.functions.begin(), sketch.functions.end(),
                                       [](const Function &function) { return function.isMacro; });
    if (failure.kind != Failure::Kind::BadInput || lacksTracePoints(failure) ||
        sketch.holes.empty() || (sites.empty() && !hasMacros))
      throw;
    job.log.verbose(std::string("building again without macros and watched expressions: ") +
                    failure.what());
    state->build(builder, {}, false);
  }
}

Program::Program(Job &job, const Sketch &sketch, Builder &builder, BuildOnce)
    : state(new State{job, sketch}) {
  state->build(builder, watchedSitesOf(sketch), true);
}

Program::~Program() = default;

Run Program::run(const Stimulus &input, Responder &responder, const RunOptions &options) {
  std::unique_ptr<Channel> channel = state->takeChannel();
  yf_shared &shared = *channel->shared;
  shared.yf_wants_tokens = options.wantsTokens;
  shared.yf_watches = responder.watchesExpressions();
  shared.yf_choice_count = std::min<size_t>(options.choices.size(), YF_MAX_CHOICES);
  std::copy_n(options.choices.begin(), shared.yf_choice_count, shared.yf_choices);

  bool wasEndless = false;
  RunExtras extras{{{YF_CHANNEL_VARIABLE, channel->directory}}, state->cpuLimit(options)};
  extras.converse = [&](Child &child) {
    Link link(*channel, child);
    Conversation conversation(state->sketch, *state->operations, state->known, link, responder,
                              pauseLimit(input, options, responder.watchesExpressions()));
    conversation.serve();
    wasEndless = conversation.wasEndless();
  };
  Run run;
  run.process = state->executable->run(input, extras);
  if (wasEndless)
    run.process.end = ProcessResult::End::TimedOut;
  readTrace(shared, state->sketch.grammar, run);
  state->finish(std::move(channel), options, run);
  return run;
}

const std::vector<WatchedExpression> &Program::watchedExpressions() const { return state->known; }

} // namespace yf
