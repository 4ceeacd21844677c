#include "run/Versions.h"

#include "analysis/OneLine.h"
#include "code/PrintTree.h"
#include "run/Leaves.h"
#include "run/Operands.h"

#include <llvm/ADT/STLExtras.h>

#include <charconv>

namespace yf::run {
namespace {

constexpr std::string_view versionStart = "if (yf_pick == ", versionEnd = "/*yf*/} else {} ";

} // namespace

TreePtr treeOf(const TermPtr &term) { return term ? stripConversions(*term).tree : nullptr; }

VersionTable::Key VersionTable::keyOf(unsigned hole, const Tree &tree) const {
  return {hole, leavesOf(*sketch, hole, tree).shape};
}

TreePtr VersionTable::codeOf(unsigned number) const {
  return fetchingLeaves(*sketch, (*this)[number].hole, (*this)[number].tree);
}

std::string VersionTable::preambleOf(unsigned hole) const {
  size_t most = 0;
  for (const unsigned number : numbersOf(hole))
    most = std::max<size_t>(most,
                            llvm::count(leavesOf(*sketch, hole, *(*this)[number].tree).data, '\0'));
  return codeToReadLeaves(*sketch, hole, most);
}

void VersionTable::add(const Version &version) {
  if (numbers.try_emplace(keyOf(version.hole, *version.tree), versions.size() + 1).second)
    versions.push_back(version);
}

unsigned VersionTable::numberOf(unsigned hole, const Tree &tree) const {
  const auto found = numbers.find(keyOf(hole, tree));
  return found == numbers.end() ? 0 : found->second;
}

std::vector<unsigned> VersionTable::numbersOf(unsigned hole) const {
  std::vector<unsigned> found;
  for (auto entry = numbers.lower_bound({hole, 0});
       entry != numbers.end() && entry->first.first == hole; ++entry)
    found.push_back(entry->second);
  std::sort(found.begin(), found.end());
  return found;
}

std::string guardedVersion(unsigned number, const std::string &code) {
  return std::string(versionStart) + std::to_string(number) + ") { " + code + " " +
         std::string(versionEnd);
}

std::vector<std::pair<Range, unsigned>> findVersions(std::string_view text) {
  std::vector<std::pair<Range, unsigned>> found;
  for (size_t at = text.find(versionStart); at != std::string_view::npos;
       at = text.find(versionStart, at + 1)) {
    unsigned number = 0;
    std::from_chars(text.data() + at + versionStart.size(), text.data() + text.size(), number);
    if (number > 0)
      found.emplace_back(Range{text.find('{', at) + 1, at = text.find(versionEnd, at)}, number);
  }
  return found;
}

VersionPrinter::VersionPrinter(const Sketch &sketch, const Hole &hole,
                               const std::vector<std::string> &inputs)
    : sketch(sketch), style{{}, sketch.isCxx, sketch.movesItself()} {
  for (const analysis::HoleInput &input : hole.inputs)
    style.inputs.push_back({inputs[input.parameter] + input.path});
  style.checksArithmetic = true;
  style.source = sketch.grammar.file.get();
  style.target = "yf_result";
}

std::vector<Code> VersionPrinter::operandsOf(llvm::ArrayRef<TreePtr> trees) const {
  std::vector<Code> operands;
  for (const TreePtr &tree : trees)
    forEachPart(*tree, [&](const Tree &part) {
      if (const Type *type = part.form->type; part.kind() == Template::Kind::Computed)
        operands.push_back({"((__typeof__(" + sketch.spell(type) + "))" +
                            operandCode(type, type->spelling, operands.size(), sketch.isCxx) +
                            ")"});
    });
  return operands;
}

std::string VersionPrinter::expression(const Tree &tree) const {
  const TreePtr whole = makeTree(*tree.form, tree.children);
  return analysis::onOneLine(
      atLeast(TreePrinter(style, operandsOf(whole)).handOver(tree), Precedence::Assignment));
}

std::string VersionPrinter::statements(llvm::ArrayRef<TreePtr> trees) const {
  TreePrinter printer(style, operandsOf(trees));
  std::string text;
  for (const TreePtr &tree : trees)
    text += printer.statement(*tree) + " ";
  return analysis::singleSpaced(analysis::onOneLine(text));
}

} // namespace yf::run
