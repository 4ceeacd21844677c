#include "run/Versions.h"

#include "analysis/OneLine.h"
#include "code/PrintTree.h"

#include <llvm/ADT/STLExtras.h>

#include <charconv>

namespace yf::run {
namespace {

constexpr std::string_view fragmentStart = "/*yf_fragment ", fragmentEnd = "/*yf*/}";

llvm::ArrayRef<unsigned> listAt(const std::map<unsigned, std::vector<unsigned>> &lists,
                                unsigned hole) {
  const auto found = lists.find(hole);
  return found == lists.end() ? llvm::ArrayRef<unsigned>()
                              : llvm::ArrayRef<unsigned>(found->second);
}

} // namespace

TreePtr treeOf(const TermPtr &term) { return term ? stripConversions(*term).tree : nullptr; }

void VersionTable::add(Fragment fragment) {
  const auto number = unsigned(fragments.size() + 1);
  if (!numbers.try_emplace(fragment.key, number).second)
    return;
  if (fragment.kind != Fragment::Kind::Operation)
    (fragment.kind == Fragment::Kind::Version ? versions : slots)[fragment.hole].push_back(number);
  fragments.push_back(std::move(fragment));
}

void VersionTable::inherit(const VersionTable &earlier, size_t limit) {
  hasNumbers = hasNumbers || earlier.hasNumbers;
  // Operations are of no use without the others.
  for (const Fragment &fragment : earlier.fragments)
    if (fragment.kind != Fragment::Kind::Operation && fragment.isGeneral && earlier.has(fragment))
      add(fragment);
  for (const Fragment &fragment : earlier.fragments)
    if (fragment.kind == Fragment::Kind::Operation && earlier.has(fragment) && size() < limit)
      add(fragment);
}

Selection VersionTable::select(const Plan &plan) const {
  Selection selection;
  if ((hasNumbers || !plan.hasNumbers) &&
      llvm::all_of(plan.fragments, [&](const Fragment &fragment) { return has(fragment); })) {
    selection.number = numbers.at(plan.fragments.back().key);
    encode(plan.root, selection.steps);
  }
  return selection;
}

void VersionTable::encode(const Step &step, std::vector<Word> &words) const {
  const size_t start = words.size();
  words.push_back(step.kind + (step.kind == YF_FIRST_OPERATION ? numbers.at(step.datum) : 0));
  words.push_back(step.datum);
  if (step.kind == YF_BOUND_STEP) {
    const unsigned number = numbers.at(step.datum);
    const llvm::ArrayRef<unsigned> own = slotsOf((*this)[number].hole);
    words.back() = 1 + (llvm::find(own, number) - own.begin());
  } else if (step.kind == YF_TEXT_STEP) {
    words.resize(words.size() + step.text.size() / sizeof(Word) + 1);
    step.text.copy(reinterpret_cast<char *>(&words[start + 2]), step.text.size());
  }
  words.resize(words.size() + step.operands.size());
  for (size_t i = 0; i < step.operands.size(); ++i) {
    words[start + 2 + i] = words.size() - start;
    encode(step.operands[i], words);
  }
}

llvm::ArrayRef<unsigned> VersionTable::numbersOf(unsigned hole) const {
  return listAt(versions, hole);
}

llvm::ArrayRef<unsigned> VersionTable::slotsOf(unsigned hole) const { return listAt(slots, hole); }

std::string markedFragment(unsigned number, const std::string &code) {
  return std::string(fragmentStart) + std::to_string(number) + "*/{ " + code + " " +
         std::string(fragmentEnd);
}

std::string guardedVersion(unsigned number, const std::string &code) {
  return "if (yf_pick == " + std::to_string(number) + ") " + markedFragment(number, code) +
         " else {} ";
}

std::vector<std::pair<Range, unsigned>> findFragments(std::string_view text) {
  std::vector<std::pair<Range, unsigned>> found;
  for (size_t at = text.find(fragmentStart); at != std::string_view::npos;
       at = text.find(fragmentStart, at + 1)) {
    unsigned number = 0;
    std::from_chars(text.data() + at + fragmentStart.size(), text.data() + text.size(), number);
    if (number > 0)
      found.emplace_back(Range{text.find('{', at) + 1, at = text.find(fragmentEnd, at)}, number);
  }
  return found;
}

std::string versionCode(const Sketch &sketch, const Fragment &version,
                        const std::vector<std::string> &inputs) {
  PrintStyle style{{}, sketch.isCxx, sketch.movesItself()};
  for (const analysis::HoleInput &input : sketch.holes[version.hole].inputs)
    style.inputs.push_back({inputs[input.parameter] + input.path});
  style.checksArithmetic = true;
  style.source = sketch.grammar.file.get();
  style.target = "yf_result";
  TreePrinter printer(style, {});
  std::string text;
  for (const TreePtr &statement : version.code)
    text += printer.statement(*statement) + " ";
  return analysis::singleSpaced(analysis::onOneLine(text));
}

} // namespace yf::run
