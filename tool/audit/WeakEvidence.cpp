#include "audit/WeakEvidence.h"

#include "grammar/Words.h"
#include "prior/RepairFeatures.h"
#include "prior/Review.h"
#include "search/OpenText.h"
#include "search/Spelling.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

/// Text of this cost has several lines or numbers.
constexpr float costOfCopy = 8;
/// A number that has had so many values, to no effect, is shown to be needless.
constexpr size_t valuesThatExcuse = 3;

Diagnostic warnOfUnused(const Sketch &sketch, const Hole &hole, const std::string &argument) {
  return warning(sketch.locate(hole),
                 "no example needs " + quote(argument) + " in ??" + hole.name +
                     ", so it is not used",
                 "Add an example whose output depends on it.");
}

/// The value of a keyword is often there only for other rules.
bool isToken(const Grammar &grammar, const HoleUse &use, size_t implicitArgument) {
  const int position = std::stoi(use.implicitArguments[implicitArgument].substr(1));
  return grammar.symbols[grammar.rules[grammar.actions[use.action].hostRule].rhs[position - 1]]
      .isTerminal;
}

std::optional<Diagnostic> doubtArithmetic(const Sketch &sketch, unsigned index, const Term &term,
                                          const judge::Cases &cases) {
  const Hole &hole = sketch.holes[index];
  const HoleUse &use = sketch.grammar.holes[hole.uses[0]];
  std::vector<std::string> arguments = use.implicitArguments;
  for (const Range argument : use.arguments)
    arguments.push_back(sketch.grammar.file->slice(argument));
  std::set<unsigned> used;
  for (const unsigned input : inputsOf(term))
    used.insert(hole.inputs[input].parameter);
  for (unsigned i = 0; i < arguments.size(); ++i) {
    if (used.count(i) || (use.arguments.empty() && isToken(sketch.grammar, use, i)))
      continue;
    std::set<std::vector<std::optional<Word>>> values;
    for (const judge::Case *subject : cases)
      for (const run::RecordedCall &call : subject->passedCalls)
        if (call.hole == index && values.size() < valuesThatExcuse) {
          std::vector<std::optional<Word>> own;
          for (size_t input = 0; input < call.numbers.size(); ++input)
            if (hole.inputs[input].parameter == i)
              own.push_back(call.numbers[input]);
          values.insert(std::move(own));
        }
    if (values.size() < valuesThatExcuse)
      return warnOfUnused(sketch, hole, arguments[i]);
  }
  return std::nullopt;
}

/// For a hole with no list, the value of a nonterminal that the action does not read at all.
const Template *findUnusedPhrase(const Sketch &sketch, const components::Site &site,
                                 const Tree &action) {
  std::set<std::optional<int>> read;
  forEachPart(action, [&](const Tree &part) { read.insert(part.form->position); });
  const auto isUnused = [&](const Template *value) {
    return value->kind == Template::Kind::Value && value->symbol && !read.count(value->position) &&
           !sketch.grammar.symbols[*value->symbol].isTerminal;
  };
  const auto found = llvm::find_if(site.values, isUnused);
  const bool mayBeRead = site.isListWritten || !sketch.grammar.hasTypes ||
                         countParts(action, Template::Kind::Computed) > 0;
  return mayBeRead || found == site.values.end() ? nullptr : *found;
}

bool spellsNumber(const Tree &code, const judge::Cases &reaching) {
  return anyPart(code, [&](const Tree &part) {
    return search::isCopiedNumeral(part, reaching) ||
           (part.kind() == Template::Kind::Text && !part.origin && isDecimal(part.form->bytes));
  });
}

std::optional<Diagnostic> doubtFill(search::CodeSpace &code, unsigned index, const TreePtr &tree,
                                    const judge::Cases &reaching) {
  const Sketch &sketch = code.sketch;
  const Hole &hole = sketch.holes[index];
  const components::Site &site = code.spaceOf(index)->site;
  const std::string name = "??" + hole.name;
  const char *advice = "Add an example whose output depends on it.";
  if (hole.isOptional && rewrite::isBisonsDefault(sketch, hole, tree))
    return std::nullopt;
  const bool onlyPassesOn = sketch.inheritsResult(site.rule) && site.body->children.size() == 1 &&
                            sketch.grammar.rules[site.rule].rhs.size() == 1;
  if (tree->kind() == Template::Kind::Block && tree->children.empty() && !onlyPassesOn)
    return warning(sketch.locate(hole), "no example needs any code in " + name, advice);
  if (const Template *unused = hole.dsl ? nullptr : search::findUnusedArgument(site, *tree))
    return warnOfUnused(sketch, hole, unused->name);
  const TreePtr whole = site.actionWith(tree);
  if (const Template *unused =
          hole.isStatement() || hole.dsl ? nullptr : findUnusedPhrase(sketch, site, *whole))
    return warnOfUnused(sketch, hole, unused->name);
  if (code.spaceOf(index)->countUnread(*whole) > 0 && spellsNumber(*tree, reaching))
    return warning(sketch.locate(hole),
                   name + " spells out a number, and a value of the rule goes unread",
                   "Check the examples of this rule, and add one with another value.");
  if (const Template *value = prior::findPartlyRead(code.spaceOf(index)->prior.siblings, whole))
    return warning(sketch.locate(hole),
                   "no example needs all the fields of " + quote(value->name) + " in " + name +
                       ", though other actions read them all",
                   "Add an example whose output depends on each.");
  return std::nullopt;
}

/// Sums and products of one value with itself can pass through any few points.
std::optional<Diagnostic> doubtFormula(const Location &where, const Term &code,
                                       const judge::Cases &reaching) {
  size_t most = 0; // Operations, in a formula that reads a value twice.
  for (const TermPtr &formula : stripConversions(code).operands) {
    size_t operations = 0, reads = 0;
    forEachPart(*formula, [&](const Term &part) {
      operations += part.kind == Term::Kind::Operation && !isConversion(part);
      reads += part.isInput();
    });
    most = std::max(most, reads > inputsOf(*formula).size() ? operations : 0);
  }
  forEachPart(*stripConversions(code).tree, [&](const Tree &formula) {
    const auto isRepeated = [&](const Tree &part) {
      return part.kind() == Template::Kind::Value && part.form->type->isNumber() &&
             countLabel(formula, part.form->label) > 1;
    };
    if (formula.kind() == Template::Kind::Operator && anyPart(formula, isRepeated))
      most = std::max<size_t>(most, countParts(formula, Template::Kind::Operator));
  });
  if (most < std::max<size_t>(reaching.size(), 2))
    return std::nullopt;
  return warning(where,
                 "a formula here has " + plural(most, "operation") + " for " +
                     plural(reaching.size(), "example") + ", and may fit by chance",
                 "Add an example with other numbers.");
}

std::optional<Diagnostic> doubtRepair(const Sketch &sketch, const Hole &hole, const TreePtr &tree) {
  const TreePtr read = prior::findFrozenRead(hole.present, tree);
  if (!read)
    return std::nullopt;
  return warning(sketch.locate(hole),
                 "no example needs " +
                     quote(rewrite::describeTerm(sketch, hole, *makeCompiled(voidType(), read))) +
                     ", so this repair puts a constant in its place",
                 "The fault may be in the rule that gives that value, or in the example.");
}

std::optional<Diagnostic> doubtText(search::CodeSpace &code, unsigned hole,
                                    const judge::Cases &reaching, const Tree &tree) {
  const Location where = code.sketch.locate(code.sketch.holes[hole]);
  if (const std::optional<std::string> word =
          search::findEchoedWord(code.sketch.grammar, code.spaceOf(hole)->site, tree, reaching)) {
    const std::string sort = isDigit((*word)[0]) ? "number" : "name";
    return warning(where,
                   "a new string here holds a " + sort +
                       " of each example's input, and may stand in for a value",
                   "Add an example with another " + sort + " than " + quote(*word) + ".");
  }
  if (reaching.size() == 1 && search::costOfNewTexts(tree) >= costOfCopy)
    return warning(where, "a new string here is copied from the output of a single example",
                   "Add another example that reaches it.");
  return std::nullopt;
}

} // namespace

Diagnostics findWeakEvidence(search::SearchTools &tools, const judge::Cases &cases,
                             const Completion &terms, const std::vector<UncheckedPart> &unchecked) {
  search::CodeSpace &code = tools.code;
  Diagnostics warnings;
  for (unsigned index = 0; index < terms.size(); ++index) {
    const Hole &hole = code.sketch.holes[index];
    const TreePtr tree = run::treeOf(terms[index]);
    const judge::Cases reaching = tree ? judge::casesReaching(cases, index) : judge::Cases();
    std::optional<Diagnostic> doubt;
    if (isPlainArithmetic(tools.context, terms, index))
      doubt = doubtArithmetic(code.sketch, index, *terms[index], cases);
    else if (tree)
      doubt = doubtText(code, index, reaching, *tree);
    const auto hasRival = [&](const UncheckedPart &part) {
      return part.hole == index && !part.isUnlikely;
    };
    if (!doubt && tree && !hole.rule && llvm::none_of(unchecked, hasRival))
      doubt = doubtFormula(code.sketch.locate(hole), *terms[index], reaching);
    if (!doubt && tree)
      doubt =
          hole.rule ? doubtRepair(code.sketch, hole, tree) : doubtFill(code, index, tree, reaching);
    if (!doubt && reaching.size() == 1 && spellsNumber(*tree, reaching))
      doubt = warning(code.sketch.locate(hole),
                      "a new number here is copied from the output of a single example",
                      "Check that example, and add another that reaches this rule.");
    if (doubt)
      warnings.push_back(std::move(*doubt));
  }
  return warnings;
}

} // namespace yf::audit
