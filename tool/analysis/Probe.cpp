#include "analysis/Probe.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {
namespace {

class ProbeWriter {
public:
  ProbeWriter(const Grammar &grammar, const ProbePlan &plan, Probe &probe)
      : grammar(grammar), plan(plan), probe(probe) {}

  void write() {
    probe.actions.resize(grammar.actions.size());
    probe.holes.resize(grammar.holes.size());
    probe.arguments.resize(grammar.holes.size());
    probe.queriesAtHole.resize(grammar.holes.size());
    for (unsigned use = 0; use < grammar.holes.size(); ++use)
      probe.actions[grammar.holes[use].action].holes.push_back(use);
    chooseHost();
    for (size_t action = 0; action < grammar.actions.size(); ++action)
      writeAction(action);
    probe.text = applyEdits(grammar.file->text, std::move(edits));
  }

private:
  void chooseHost() {
    const auto host = llvm::find_if(grammar.actions, [&](auto &action) {
      return action.rule == action.hostRule && grammar.rules[action.rule].isUseful;
    });
    probe.hostAction = host - grammar.actions.begin();
    if (host != grammar.actions.end() || plan.anywhere.empty())
      return;
    const auto rule = std::find_if(grammar.rules.begin() + 1, grammar.rules.end(),
                                   [](const Rule &rule) { return rule.isUseful && !rule.action; });
    if (rule == grammar.rules.end())
      return;
    out = " {";
    position = rule->range.end;
    probe.actions.push_back({mark()});
    writeQueries(plan.anywhere, probe.queriesAnywhere);
    edits.push_back({{position, position}, out + "; }"});
  }

  void writeAction(size_t index) {
    action = &grammar.actions[index];
    marked = &probe.actions[index];
    nextHole = 0;
    out = "{";
    position = action->range.begin + 1;
    marked->start = mark();
    if (index == probe.hostAction && !plan.anywhere.empty()) {
      writeQueries(plan.anywhere, probe.queriesAnywhere);
      out += ";";
      mark();
    }
    const bool endsInDigraph = grammar.file->text[action->range.end - 1] != '}';
    copyUpTo(action->range.end - (endsInDigraph ? 2 : 1));
    marked->end = mark();
    copyPlainly(action->range.end);
    edits.push_back({action->range, out});
  }

  size_t mark() {
    const size_t number = probe.marks.add(position);
    out += Marks::comment(number);
    return number;
  }

  void copyPlainly(size_t end) {
    if (end <= position)
      return;
    out.append(grammar.file->text, position, end - position);
    position = end;
  }

  void copyUpTo(size_t end) {
    while (true) {
      const size_t done = marked->references.size();
      const size_t reference =
          done < action->references.size() ? action->references[done].range.begin : end;
      const size_t hole = nextHole < marked->holes.size()
                              ? grammar.holes[marked->holes[nextHole]].range.begin
                              : end;
      copyPlainly(std::min({reference, hole, end}));
      if (std::min(reference, hole) >= end)
        return;
      if (hole < reference) {
        writeHole(marked->holes[nextHole++]);
        continue;
      }
      const size_t open = mark();
      copyPlainly(action->references[done].range.end);
      marked->references.push_back({open, mark()});
    }
  }

  void writeHole(unsigned index) {
    const HoleUse &use = grammar.holes[index];
    const auto known = plan.holeTypes.find(use.name);
    const std::string type =
        use.statedType.empty() && known != plan.holeTypes.end() ? known->second : use.statedType;
    probe.holes[index].open = mark();
    out += type.empty() ? "0(" : "(";
    for (const Range argument : use.arguments) {
      out += type.empty() ? "" : "(void)(";
      position = argument.begin;
      const size_t open = mark();
      copyUpTo(argument.end);
      probe.arguments[index].push_back({open, mark()});
      // The argument may end in a line comment.
      out += type.empty() ? "\n," : "\n),";
    }
    writeQueries(plan.atHole[index], probe.queriesAtHole[index]);
    out += type.empty() ? ")" : ", ((__typeof__(" + type + ") (*)(void))8)())";
    position = use.range.end;
    probe.holes[index].close = mark();
  }

  void writeQueries(const Queries &queries, Probe::Spans &spans) {
    out += "({";
    for (const std::string &query : queries) {
      if (spans.count(query))
        continue;
      out += "{";
      const size_t open = mark();
      out += query + ";";
      spans[query] = {open, mark()};
      out += "}";
    }
    out += "0;})";
  }

  const Grammar &grammar;
  const ProbePlan &plan;
  Probe &probe;
  std::vector<Edit> edits;

  const Action *action = nullptr;
  Probe::MarkedAction *marked = nullptr;
  size_t nextHole = 0;
  size_t position = 0; ///< How much of the grammar has been copied.
  std::string out;
};

} // namespace

Probe::Probe(const Grammar &grammar, const ProbePlan &plan) {
  ProbeWriter(grammar, plan, *this).write();
}

std::string valueOfType(const std::string &spelling) {
  return "(*(__typeof__(" + spelling + ") *)8)";
}

bool isAboutPlaceholder(const std::string &message) {
  return startsWith(message, "called object type 'int' ");
}

} // namespace yf::analysis
