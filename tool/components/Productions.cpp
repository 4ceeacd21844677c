// The productions of a DSL as templates.
#include "code/Print.h"
#include "components/Site.h"

#include <llvm/ADT/StringRef.h>

namespace yf::components {
namespace {

/// Brackets the number of an operand in printed code. The DSL's lexer lets no such byte through.
constexpr char operandMark = '\2';

/// Prints a pattern, and cuts the text where its blanks and the hole's inputs stand.
class PatternCutter {
public:
  using Kind = Template::Kind;

  PatternCutter(TemplateStore &store, const Hole &hole) : store(store), hole(hole) {}

  const Template &input(unsigned index) {
    const analysis::HoleInput &read = hole.inputs[index];
    Template form = TemplateStore::leaf(Kind::Value, read.type, "input " + std::to_string(index));
    form.input = index;
    form.isPlace = read.isAssignable;
    return store.add(std::move(form));
  }

  /// Sets `operands` to what stands in each blank: an input's index, or a blank's after those.
  Template cut(const TermPtr &pattern, std::vector<unsigned> &operands) const {
    Terms blanks;
    for (const Term *blank : blanksIn(*pattern))
      blanks.push_back(makeInput(blank->type, unsigned(hole.inputs.size()) + blank->index));
    PrintStyle style{{}, store.sketch.isCxx, store.sketch.movesItself()};
    for (size_t i = 0; i < hole.inputs.size() + blanks.size(); ++i)
      style.inputs.push_back({operandMark + std::to_string(i) + operandMark});
    const Code code = printTerm(*substitute(pattern, Term::Kind::Blank, blanks), style);

    Template form;
    form.type = pattern->type;
    form.precedence = code.precedence;
    form.hasEffects = hasEffects(*pattern);
    form.label = hashText(code.text);
    llvm::SmallVector<llvm::StringRef> parts;
    llvm::StringRef(code.text).split(parts, operandMark);
    for (size_t i = 0; i < parts.size(); i += 2) {
      form.pieces.push_back(parts[i].str());
      if (i + 1 == parts.size())
        break;
      const unsigned operand = operands.emplace_back(std::stoul(parts[i + 1].str()));
      const Type *type = operand < hole.inputs.size() ? hole.inputs[operand].type
                                                      : blanks[operand - hole.inputs.size()]->type;
      form.blanks.push_back(blankBetween(parts[i].rtrim(), parts[i + 2].ltrim(), type));
    }
    classify(form, stripConversions(*pattern));
    return form;
  }

private:
  static Blank blankBetween(llvm::StringRef before, llvm::StringRef after, const Type *type) {
    if (type == voidType())
      return {type, Blank::Role::Statement, Precedence::Comma};
    const bool opens = !before.empty() && llvm::StringRef("(,{=").contains(before.back());
    const bool closes = after.empty() || llvm::StringRef("),};").contains(after[0]);
    return {type, Blank::Role::Argument,
            opens && closes ? Precedence::Assignment : Precedence::Unary};
  }

  /// The prior knows calls and constants by their labels.
  void classify(Template &form, const Term &root) const {
    if (root.kind == Term::Kind::Call) {
      form.kind = Kind::Call;
      form.name = root.function->name;
    } else if (root.isConstant()) {
      form.kind = Kind::Constant;
      form.name = form.pieces[0];
    } else if (root.kind == Term::Kind::Operation && form.blanks.size() == 2 &&
               root.operands.size() == 2 &&
               form.pieces[1] == " " + std::string(spelling(root.op)) + " ") {
      form.kind = Kind::Operator;
      form.name = spelling(root.op);
      form.op = root.op;
    }
  }

  TemplateStore &store;
  const Hole &hole;
};

} // namespace

void addProductions(TemplateStore &store, const Hole &hole, Site &site) {
  const std::vector<Nonterminal> &nonterminals = hole.dsl->nonterminals;
  PatternCutter cutter(store, hole);
  // Each input is a further nonterminal, which derives just that.
  site.productions.assign(nonterminals.size(), {});
  for (unsigned input = 0; input < hole.inputs.size(); ++input)
    site.productions.push_back({input < site.values.size() && site.values[input]->input == input
                                    ? site.values[input]
                                    : &cutter.input(input)});
  for (unsigned head = 0; head < nonterminals.size(); ++head) {
    std::vector<unsigned> chain = {head};
    for (size_t link = 0; link < chain.size(); ++link)
      for (const Production &production : nonterminals[chain[link]].productions) {
        const Term &root = stripConversions(*production.pattern);
        if (root.isInput()) {
          site.productions[head].push_back(site.productions[nonterminals.size() + root.index][0]);
        } else if (root.kind != Term::Kind::Blank) {
          std::vector<unsigned> operands;
          Template form = cutter.cut(production.pattern, operands);
          for (size_t i = 0; i < operands.size(); ++i)
            form.blanks[i].nonterminal =
                operands[i] < hole.inputs.size()
                    ? nonterminals.size() + operands[i]
                    : production.operands[operands[i] - hole.inputs.size()];
          site.productions[head].push_back(&store.add(std::move(form)));
        } else if (!llvm::is_contained(chain, production.operands[root.index])) {
          chain.push_back(production.operands[root.index]);
        }
      }
    for (const unsigned link : chain)
      if (nonterminals[link].allowsAnyConstant)
        site.productions[head].push_back(nullptr);
  }
  site.blank = {hole.result, hole.isStatement() ? Blank::Role::Statement : Blank::Role::Argument};
  site.blank.nonterminal = hole.dsl->start;
}

TermPtr compilePattern(TemplateStore &store, const Hole &hole, const TermPtr &pattern) {
  PatternCutter cutter(store, hole);
  std::vector<unsigned> operands;
  const Template &form = store.add(cutter.cut(pattern, operands));
  Trees children;
  Terms blanks;
  for (const unsigned operand : operands) {
    const Type *type = form.blanks[children.size()].type;
    const bool isInput = operand < hole.inputs.size();
    children.push_back(
        makeTree(isInput ? cutter.input(operand)
                         : store.add(TemplateStore::leaf(Template::Kind::Computed, type, "?"))));
    if (!isInput)
      blanks.push_back(makeBlank(type, operand - unsigned(hole.inputs.size())));
  }
  return makeCompiled(pattern->type, makeTree(form, children), blanks);
}

} // namespace yf::components
