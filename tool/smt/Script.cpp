#include "smt/Script.h"

#include <llvm/ADT/StringExtras.h>

#include <cmath>
#include <map>
#include <set>

namespace yf::smt {
namespace {

constexpr int unbounded = -1;
constexpr int largestSize = 12;
// Effort 0 is about a tenth of a second by either measure.
constexpr double baseResources = 25000;
constexpr double baseTerms = 20000;
/// Terms are counted before equal ones merge, which prunes ever more of them.
constexpr double termGrowth = 7;
constexpr double resourceGrowth = 4;
constexpr double bitVectorSlowdown = 3;

std::string list(const std::vector<std::string> &items) {
  return "(" + llvm::join(items, " ") + ")";
}

/// Each way to share `total` among `parts` operands.
std::vector<std::vector<int>> splits(int total, size_t parts) {
  if (parts == 0)
    return {{}};
  if (total == unbounded)
    return {std::vector<int>(parts, unbounded)};
  if (parts == 1)
    return {{total}};
  std::vector<std::vector<int>> all;
  for (int first = 0; first <= total; ++first)
    for (std::vector<int> &rest : splits(total - first, parts - 1)) {
      rest.insert(rest.begin(), first);
      all.push_back(std::move(rest));
    }
  return all;
}

/// The synth-fun of one unknown. cvc5's quick enumerator ignores the resource limit, so its
/// grammar is made finite: nonterminal n at size k derives the terms of at most k operators.
class GrammarWriter {
public:
  GrammarWriter(const UnknownFunction &unknown, size_t number, const Theory &theory,
                bool solvesConstants)
      : unknown(unknown), number(number), theory(theory), rules(unknown.space.nonterminals.size()) {
    for (size_t index = 0; index < rules.size(); ++index) {
      const Nonterminal &nonterminal = unknown.space.nonterminals[index];
      for (size_t position = 0; position < nonterminal.productions.size(); ++position)
        addProduction(index, position);
      if (nonterminal.allowsAnyConstant && solvesConstants)
        addConstant(index);
      else if (nonterminal.allowsAnyConstant)
        isComplete = false;
    }
    if (count(unknown.space.start, largestSize) == 0)
      throw Inexpressible{"the search space of " + unknown.name};
  }

  /// The largest size at which there are at most this many terms.
  int sizeFor(double terms) {
    int size = 0;
    while (size < largestSize &&
           (count(unknown.space.start, size) == 0 || count(unknown.space.start, size + 1) <= terms))
      ++size;
    isComplete &= count(unknown.space.start, size) == count(unknown.space.start, largestSize + 1);
    return size;
  }

  Signature signature() const {
    return {"h" + std::to_string(number), {inputs.begin(), inputs.end()}, unknown.result};
  }

  std::string write(int size) {
    std::vector<Layer> layers{{unknown.space.start, size}};
    std::vector<std::string> declarations;
    std::string bodies;
    for (size_t next = 0; next < layers.size(); ++next) {
      const Layer layer = layers[next];
      const std::string sort = sortOf(layer.first);
      declarations.push_back(form(nameOf(layer), {sort}));
      bodies += "\n   " + form(nameOf(layer), {sort, list(alternatives(layer, layers))});
    }
    for (const std::string &sort : literalSorts) {
      declarations.push_back(form(literalsName(sort), {sort}));
      bodies += "\n   " + form(literalsName(sort), {sort, list({form("Constant", {sort})})});
    }
    return definitions + "(synth-fun " + signature().name + " " + list(declare(inputs)) + " " +
           sortOf(unknown.space.start) + "\n  " + list(declarations) + "\n  (" + bodies + "))\n";
  }

  bool isComplete = true;
  bool lacksBitOperators = false;

private:
  using Layer = std::pair<unsigned, int>; ///< A nonterminal, and its size.
  struct Rule {
    std::string name;
    std::vector<std::string> arguments; ///< Those that come before the operands.
    std::vector<unsigned> operands;
  };

  static std::string nameOf(Layer layer) {
    return "N" + std::to_string(layer.first) +
           (layer.second == unbounded ? "" : "_" + std::to_string(layer.second));
  }

  static std::string literalsName(std::string sort) {
    llvm::erase_if(sort, [](char c) { return !llvm::isAlnum(c); });
    return "Any" + sort;
  }

  std::string sortOf(size_t nonterminal) const {
    return Encoder(theory).candidateSort(unknown.space.nonterminals[nonterminal].type);
  }

  std::vector<std::string> declare(const std::set<unsigned> &parameters) const {
    std::vector<std::string> variables;
    variables.reserve(parameters.size());
    for (const unsigned index : parameters)
      variables.push_back(
          form("x" + std::to_string(index), {theory.sort(unknown.parameters.at(index))}));
    return variables;
  }

  std::optional<std::string> bodyOf(const Term &pattern, const Theory &words) const {
    try {
      Encoder encoder(words);
      return encoder.withBindings(encoder.pack(encoder.encode(pattern), pattern.type));
    } catch (const Inexpressible &) {
      return std::nullopt;
    }
  }

  void addProduction(size_t nonterminal, size_t position) {
    const Production &production = unknown.space.nonterminals[nonterminal].productions[position];
    const std::optional<std::string> body = bodyOf(*production.pattern, theory);
    if (!body) {
      isComplete = false;
      lacksBitOperators |= bodyOf(*production.pattern, bitVectorTheory()).has_value();
      return;
    }
    const std::set<unsigned> read = inputsOf(*production.pattern);
    Rule rule{productionName(number, nonterminal, position), {}, production.operands};
    for (const unsigned index : read)
      rule.arguments.push_back("x" + std::to_string(index));
    std::vector<std::string> variables = declare(read);
    for (size_t blank = 0; blank < production.operands.size(); ++blank)
      variables.push_back(form("b" + std::to_string(blank), {sortOf(production.operands[blank])}));
    define(rule.name, variables, nonterminal, *body);
    inputs.insert(read.begin(), read.end());
    rules[nonterminal].push_back(std::move(rule));
  }

  void addConstant(size_t nonterminal) {
    const Type *type = unknown.space.nonterminals[nonterminal].type;
    if (!type->isIntegral())
      return;
    const std::string sort = theory.sort(type);
    const std::string name = constantName(number, nonterminal);
    define(name, {form("c", {sort})}, nonterminal, Encoder(theory).pack({"c"}, type));
    literalSorts.insert(sort);
    rules[nonterminal].push_back({name, {literalsName(sort)}, {}});
  }

  void define(const std::string &name, const std::vector<std::string> &variables,
              size_t nonterminal, const std::string &body) {
    definitions += form("define-fun", {name, list(variables), sortOf(nonterminal), body}) + "\n";
  }

  /// The sizes that a rule's operands may have in a term of this size.
  static std::vector<std::vector<int>> operandSizes(const Rule &rule, int size) {
    if (size == 0 && !rule.operands.empty())
      return {};
    return splits(size == unbounded ? unbounded : size - 1, rule.operands.size());
  }

  double count(const Rule &rule, const std::vector<int> &sizes) {
    double product = 1;
    for (size_t index = 0; index < sizes.size(); ++index)
      product *=
          count(rule.operands[index], sizes[index] == unbounded ? largestSize : sizes[index]);
    return product;
  }

  double count(unsigned nonterminal, int size) {
    if (auto found = counts.find({nonterminal, size}); found != counts.end())
      return found->second;
    double total = 0;
    for (const Rule &rule : rules[nonterminal])
      for (const std::vector<int> &sizes : operandSizes(rule, size))
        total += count(rule, sizes);
    return counts[{nonterminal, size}] = total;
  }

  /// Adds to `layers` those that the alternatives mention.
  std::vector<std::string> alternatives(Layer layer, std::vector<Layer> &layers) {
    std::vector<std::string> texts;
    for (const Rule &rule : rules[layer.first])
      for (const std::vector<int> &sizes : operandSizes(rule, layer.second)) {
        if (count(rule, sizes) == 0)
          continue;
        std::vector<std::string> arguments = rule.arguments;
        for (size_t index = 0; index < sizes.size(); ++index) {
          const Layer operand{rule.operands[index], sizes[index]};
          arguments.push_back(nameOf(operand));
          if (!llvm::is_contained(layers, operand))
            layers.push_back(operand);
        }
        texts.push_back(form(rule.name, arguments));
      }
    return texts;
  }

  const UnknownFunction &unknown;
  const size_t number;
  const Theory &theory;
  std::vector<std::vector<Rule>> rules;
  std::map<Layer, double> counts;
  std::set<unsigned> inputs;
  std::set<std::string> literalSorts;
  std::string definitions;
};

std::string resourceLimit(double units) {
  return option("rlimit", std::to_string(uint64_t(std::min(units, 1e15))));
}

std::string comment(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return "; " + text + "\n";
}

} // namespace

Script writeScript(const Query &query, const Theory &theory, bool solvesConstants,
                   unsigned effort) {
  // Only cvc5's quick enumerator needs a finite grammar.
  const bool isFinite = !solvesConstants && query.unknowns.size() == 1;
  const double terms =
      baseTerms * std::pow(termGrowth, effort) / (theory.isExact() ? bitVectorSlowdown : 1);
  Script script;
  script.text =
      resourceLimit(isFinite ? terms * 1000 : baseResources * std::pow(resourceGrowth, effort));
  // Unification would answer with a chain of special cases, one for each example.
  script.text += option("sygus-pbe", "false") + option("sygus-si", "none");
  // The answer is to be printed as a tree, with no "let".
  script.text += option("dag-thresh", "0") + option("sygus-enum", isFinite ? "fast" : "smart");
  if (!isFinite)
    script.text += option("sygus-repair-const", solvesConstants ? "true" : "false");
  script.text += "(set-logic ALL)\n" + theory.preamble();
  for (const UnknownFunction &unknown : query.unknowns) {
    GrammarWriter writer(unknown, script.signatures.size(), theory, solvesConstants);
    script.text +=
        comment(unknown.name) + writer.write(isFinite ? writer.sizeFor(terms) : unbounded);
    script.signatures.push_back(writer.signature());
    script.isComplete &= writer.isComplete;
    script.lacksBitOperators |= writer.lacksBitOperators;
  }
  Encoder encoder(theory, script.signatures);
  std::string constraints;
  for (const TermPtr &constraint : query.constraints)
    constraints += form("constraint", {encoder.holds(*constraint)}) + "\n";
  script.text += encoder.definitions() + constraints + "(check-synth)\n";
  return script;
}

std::string productionName(size_t unknown, size_t nonterminal, size_t production) {
  return "p" + std::to_string(unknown) + "_" + std::to_string(nonterminal) + "_" +
         std::to_string(production);
}

std::string constantName(size_t unknown, size_t nonterminal) {
  return "k" + std::to_string(unknown) + "_" + std::to_string(nonterminal);
}

} // namespace yf::smt
