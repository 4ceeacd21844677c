#include "repair/Diagnosis.h"

#include "analysis/Parameters.h"
#include "components/Formats.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::repair {
namespace {

/// Zero, and the widths of types, are not chosen to suit the examples.
bool isFree(const std::string &number) { return number != "0" && number != "32" && number != "64"; }

/// "4.50" is two choices. Those that a string of the present code has are none.
void addDigitGroups(llvm::StringRef numeral, const Tree &present, std::set<std::string> &numbers) {
  bool isOld = false;
  forEachPart(present, [&](const Tree &part) {
    isOld |= llvm::StringRef(part.form->bytes).contains(numeral);
  });
  for (; !isOld && !numeral.empty(); numeral = numeral.split('.').second)
    numbers.insert(numeral.split('.').first.str());
}

/// Adds the numbers that the present code lacks. One with only another sign is no free choice.
void addNewNumbers(const Tree &present, const Tree &tree, std::set<std::string> &numbers) {
  const auto sizeOf = [](const Tree &number) {
    return llvm::StringRef(number.form->name).ltrim('-').str();
  };
  std::multiset<std::string> old;
  forEachPart(present, [&](const Tree &part) {
    if (part.kind() == Template::Kind::Number)
      old.insert(sizeOf(part));
  });
  forEachPart(tree, [&](const Tree &part) {
    if (part.kind() == Template::Kind::Text && !part.origin)
      for (const std::string_view piece : components::textAroundConversions(part.form->bytes))
        for (const std::string_view token : judge::tokensOfOutput(piece))
          if (isDigit(token[0]))
            addDigitGroups(token, present, numbers);
    if (part.kind() != Template::Kind::Number)
      return;
    if (const auto found = old.find(sizeOf(part)); found != old.end())
      old.erase(found);
    else if (isFree(part.form->name))
      numbers.insert(part.form->name);
  });
}

} // namespace

void addActionHoles(Sketch &sketch, components::Catalog &catalog) {
  const Grammar &grammar = sketch.grammar;
  for (int number = 1; number < int(grammar.rules.size()); ++number) {
    const Rule &rule = grammar.rules[number];
    if (!rule.isUseful)
      continue;
    Hole &hole = sketch.holes.emplace_back(Hole{"rule" + std::to_string(number), voidType()});
    hole.rule = number;
    hole.present = rule.action ? catalog.actions[*rule.action] : makeTree(catalog.store.block());
    // What the numeric search may read.
    const std::vector<int> &symbols =
        grammar.rules[rule.action ? grammar.actions[*rule.action].hostRule : number].rhs;
    const std::vector<const Type *> &types = sketch.ruleTypes[number].symbols;
    for (size_t i = 0; i < types.size(); ++i)
      if (types[i] && (grammar.hasTypes || grammar.symbols[symbols[i]].literal.empty()) &&
          (types[i]->isNumber() || types[i]->kind == Type::Kind::Struct ||
           types[i]->kind == Type::Kind::Pointer))
        hole.parameters.push_back(
            {analysis::Parameter::Role::Argument, types[i], "$" + std::to_string(i + 1)});
    analysis::setInputs(hole);
  }
}

void Diagnosis::add(judge::Case subject) {
  judge::Case *added = cases.emplace_back(&store.emplace_back(std::move(subject)));
  tools.judge.noteTrace(*added);
  (tools.judge.outcome(*added, presentCode()).passes() ? passing : failing).push_back(added);
}

void Diagnosis::trace(const std::vector<Example> &examples, const std::vector<run::Trial> &traces) {
  const judge::SearchContext &context = tools.context;
  context.program.compile({});
  const Job::Phase phase(context.job, "trace");
  context.job.log.progress("running " + plural(examples.size() - cases.size(), "example"));
  std::vector<judge::Case> added(examples.size() - cases.size());
  context.job.forEach(added.size(), [&](size_t i) {
    added[i].example = examples[cases.size() + i];
    added[i].traced = !traces.empty() ? traces[i]
                                      : run::runTrial(context.program, context.sketch, {},
                                                      added[i].example.input);
  });
  for (judge::Case &subject : added)
    add(std::move(subject));
  tools.judge.sortMostTellingFirst(failing);
}

void Diagnosis::adopt(const Diagnosis &other) {
  for (const judge::Case *subject : other.cases)
    add({subject->example, subject->traced});
  tools.judge.sortMostTellingFirst(failing);
}

std::vector<Suspect> Diagnosis::suspectsOf(const Completion &terms, const judge::Case &target) {
  // A sample tells enough, and each costs a run.
  constexpr size_t maxRerun = 24;
  const bool isPresentCode = llvm::all_of(terms, [](const TermPtr &term) { return !term; });
  const judge::Cases sample(failing.begin(),
                            failing.begin() + ptrdiff_t(isPresentCode
                                                            ? failing.size()
                                                            : std::min(failing.size(), maxRerun)));
  tools.context.job.forEach(sample.size(),
                            [&](size_t i) { tools.judge.outcome(*sample[i], terms); });
  judge::Cases stillFailing, nowPassing = passing;
  for (judge::Case *subject : sample)
    (tools.judge.outcome(*subject, terms).passes() ? nowPassing : stillFailing).push_back(subject);
  // If the terms have broken a passing example, the fault is in them.
  if (llvm::is_contained(passing, &target))
    return {};
  return rankSuspects(tools.context.sketch, stillFailing, nowPassing, target,
                      isPresentCode ? target.traced : tools.judge.run(target, terms));
}

bool onlyMemorises(const Sketch &sketch, const Completion &terms, size_t failing) {
  std::set<std::string> written;
  size_t numbers = 0;
  for (unsigned hole = 0; hole < terms.size(); ++hole)
    if (terms[hole]) {
      addNewNumbers(*sketch.holes[hole].present, *terms[hole]->tree, written);
      forEachPart(*terms[hole],
                  [&](const Term &part) { numbers += part.kind == Term::Kind::Constant; });
    }
  return numbers + written.size() >= std::max<size_t>(failing, 2);
}

bool onlyMemorises(const Tree &present, const Tree &edited, size_t failing) {
  std::set<std::string> written;
  addNewNumbers(present, edited, written);
  return written.size() >= std::max<size_t>(failing, 2);
}

} // namespace yf::repair
