#include "run/Instrument.h"

#include "analysis/OneLine.h"
#include "build/BisonSplice.h"
#include "build/CandidateText.h"
#include "run/ActionVersions.h"
#include "run/HoleCode.h"
#include "run/InterpreterCode.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace yf::run {

const char *const missingTracePoints = "this Bison did not add the trace points to the parser";

namespace {

class Instrumenter {
public:
  Instrumenter(const Sketch &sketch, const VersionTable &versions,
               const std::vector<WatchedSite> &watched)
      : sketch(sketch), grammar(sketch.grammar), watched(watched), holes(sketch, versions) {
    if (versions.size() > 0)
      insertIntoActions(versions);
    for (unsigned i = 0; i < insertions.size(); ++i)
      sites.push_back({insertions[i].range, Site::Kind::Insertion, i});
    for (unsigned i = 0; i < watched.size(); ++i)
      sites.push_back({watched[i].expression.range, Site::Kind::Watched, i});
    for (unsigned i = 0; i < grammar.holes.size(); ++i)
      sites.push_back({grammar.holes[i].range, Site::Kind::Hole, i});
    std::stable_sort(sites.begin(), sites.end(), [](const Site &left, const Site &right) {
      return std::tuple(left.range.begin, left.range.size() > 0, right.range.end) <
             std::tuple(right.range.begin, right.range.size() > 0, left.range.end);
    });
  }

  /// The text with its sites rewritten, of those from `first` on.
  std::string render(Range range, size_t first) const {
    std::string text;
    size_t position = range.begin;
    for (auto site = sites.begin() + ptrdiff_t(first);; ++site) {
      site = std::partition_point(site, sites.end(),
                                  [&](const Site &each) { return each.range.begin < position; });
      if (site == sites.end() || site->range.begin >= range.end)
        return text + slice({position, range.end});
      if (!range.contains(site->range))
        continue;
      const size_t next = site - sites.begin() + 1;
      text += slice({position, site->range.begin});
      text += keepLines(codeOf(*site, next), site->range);
      position = site->range.end;
    }
  }

private:
  struct Site {
    enum class Kind { Hole, Watched, Insertion };
    Range range;
    Kind kind;
    unsigned index;
  };

  /// The actions with holes are spliced into the parser, so all else must be the same in each
  /// build.
  void insertIntoActions(const VersionTable &versions) {
    std::map<int, bool> spliced; // Whether it is a hole as a whole.
    for (const HoleUse &use : grammar.holes)
      spliced[use.action] = false;
    for (const Hole &hole : sketch.holes)
      if (hole.rule && grammar.rules[*hole.rule].action)
        spliced[*grammar.rules[*hole.rule].action] = true;
    for (const auto &[index, isWhole] : spliced) {
      const size_t start = grammar.actions[index].range.begin + 1;
      insertions.push_back(
          {{start, start}, openingOfAction(sketch, grammar.actions[index].rule, isWhole)});
    }
    for (unsigned hole = 0; hole < sketch.holes.size(); ++hole)
      if (const std::optional<int> rule = sketch.holes[hole].rule;
          rule && (!versions.numbersOf(hole).empty() || !grammar.rules[*rule].action))
        llvm::append_range(insertions,
                           insertVersions(sketch, hole, versions, holes.pauseCode(hole)));
    for (const auto &entry : spliced) {
      const size_t end = grammar.actions[entry.first].range.end - 1;
      insertions.push_back({{end, end}, std::string(build::endOfSplice)});
    }
  }

  std::string codeOf(const Site &site, size_t next) const {
    if (site.kind == Site::Kind::Hole)
      return holes.useCode(site.index, [&](Range range) { return render(range, next); });
    return site.kind == Site::Kind::Watched ? watchedCode(site.index, next)
                                            : insertions[site.index].text;
  }

  std::string slice(Range range) const { return grammar.file->slice(range); }

  std::string keepLines(std::string code, Range range) const {
    const std::string original = slice(range);
    const ptrdiff_t lost = std::count(original.begin(), original.end(), '\n') -
                           std::count(code.begin(), code.end(), '\n');
    return code.append(std::max<ptrdiff_t>(lost, 0), '\n');
  }

  std::string watchedCode(unsigned index, size_t next) const {
    const WatchedSite &site = watched[index];
    const bool isCompound = !site.compoundOperator.empty();
    const Range range = isCompound ? site.compoundSource : site.expression.range;
    const std::string words = "yf_words" + std::to_string(index);
    std::string code, stores, name;
    std::vector<Edit> uses;
    for (size_t i = 0; i < site.leaves.size(); ++i) {
      const WatchedLeaf &leaf = site.leaves[i];
      name = "yf_leaf" + std::to_string(index) + "_" + std::to_string(i);
      code += copyKeyword(sketch) + name +
              (leaf.isTruth    ? " = !!("
               : leaf.promotes ? " = +("
                               : " = (") +
              render(leaf.range, next) + "); ";
      stores += words + "[" + std::to_string(i) +
                (site.expression.inputs[i]->isReal() ? "].yf_real = (double)"
                                                     : "].yf_integer = (long long)");
      stores += name + ", ";
      if (range.contains(leaf.range))
        uses.push_back(
            {{leaf.range.begin - range.begin, leaf.range.end - range.begin}, " " + name + " "});
    }
    std::string value = "(" + analysis::onOneLine(applyEdits(slice(range), uses)) + ")";
    if (isCompound)
      value = "(" + name + " " + site.compoundOperator + " " + value + ")";
    if (site.expression.isBranch)
      value = "!!" + value;
    const std::string count = std::to_string(site.leaves.size());
    code += "union yf_number " + words + "[" + count + "]; ";
    if (isCompound)
      code += slice(site.leaves.back().range) + " = ";
    code += "YF_WATCHING && (" + stores + "yf_watch(" + std::to_string(index) + ", " + words +
            ", " + count + ")) ? (__typeof__(" + value + "))" + words +
            (site.expression.term->type->isReal() ? "->yf_real : " : "->yf_integer : ") + value;
    code = "(__extension__ ({ " + code + "; }))";
    if (!site.dependsOnOrder)
      return code;
    return "(YF_WATCHING ? " + code + (site.expression.isBranch ? " : !!(" : " : (") +
           analysis::onOneLine(slice(site.expression.range)) + "))";
  }

  const Sketch &sketch;
  const Grammar &grammar;
  const std::vector<WatchedSite> &watched;
  const HoleCoder holes;
  std::vector<Edit> insertions;
  std::vector<Site> sites; ///< In the order of the text, outer before inner.
};

} // namespace

std::string instrument(const Sketch &sketch, const VersionTable &versions,
                       const std::vector<WatchedSite> &watched) {
  const Grammar &grammar = sketch.grammar;
  const std::string &text = grammar.file->text;
  const size_t end = grammar.rulesSection.end;
  return Instrumenter(sketch, versions, watched).render({0, end}, 0) +
         (grammar.hasEpilogue ? text.substr(end) : "\n%%") +
         "\n\n#if !defined YF_TRACES_REDUCTIONS || !defined YF_TRACES_TOKENS || "
         "!defined YF_TRACES_ERRORS\n#error " +
         missingTracePoints + "\n#endif\n" +
         (versions.size() > 0 ? build::sharedCode(interpreterCode(sketch, versions)) : "");
}

} // namespace yf::run
