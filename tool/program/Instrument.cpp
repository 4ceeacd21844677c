#include "program/Instrument.h"

#include "analysis/Expression.h"

#include <algorithm>

namespace yf {

const char *const missingTracePoints = "this Bison did not add the trace points to the parser";

namespace {

bool isBitField(const Syntax &node) {
  if (node.kind == Syntax::Kind::Parentheses && !node.children.empty())
    return isBitField(node.children[0]);
  if (node.kind != Syntax::Kind::Member || node.children.empty() || !node.children[0].type)
    return false;
  const Type *owner = node.children[0].type;
  const std::vector<Field> &fields = (owner->pointee ? owner->pointee : owner)->fields;
  const std::string name = node.text.substr(node.text[0] == '.' ? 1 : 2);
  const auto field = std::find_if(fields.begin(), fields.end(),
                                  [&](const Field &each) { return each.name == name; });
  // A field that we cannot see may be one too.
  return field == fields.end() ? !hasSideEffects(node) : field->bitWidth != 0;
}

/// The code of one visit to a hole.
struct VisitCode {
  std::string declarations, slots, refreshes, cases;
};

class Instrumenter {
public:
  Instrumenter(const Sketch &sketch, const Operations &operations,
               const std::vector<WatchedSite> &known)
      : sketch(sketch), grammar(sketch.grammar), operations(operations), known(known),
        nodes(grammar.holes.size()), targets(grammar.holes.size()) {
    for (unsigned i = 0; i < known.size(); ++i)
      sites.push_back({known[i].expression.range, false, i});
    for (unsigned i = 0; i < grammar.holes.size(); ++i)
      sites.push_back({grammar.holes[i].range, true, i});
    std::stable_sort(sites.begin(), sites.end(), [](const Site &left, const Site &right) {
      return std::pair(left.range.begin, right.range.end) <
             std::pair(right.range.begin, left.range.end);
    });
    for (const Syntax &action : sketch.actions)
      forEachNode(action, [&](const Syntax &node) { noteHole(node); });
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
      text += keepLines(site->isHole ? holeCode(site->index, next) : watchedCode(site->index, next),
                        site->range);
      position = site->range.end;
    }
  }

private:
  struct Site {
    Range range;
    bool isHole;
    unsigned index;
  };

  std::string slice(Range range) const { return grammar.file->slice(range); }

  std::string keepLines(std::string code, Range range) const {
    const std::string original = slice(range);
    const ptrdiff_t lost = std::count(original.begin(), original.end(), '\n') -
                           std::count(code.begin(), code.end(), '\n');
    return code.append(std::max<ptrdiff_t>(lost, 0), '\n');
  }

  void noteHole(const Syntax &node) {
    if (node.kind == Syntax::Kind::Hole)
      nodes[node.index] = &node;
    if (node.kind == Syntax::Kind::Assignment && node.children.size() == 2 &&
        node.children[1].kind == Syntax::Kind::Hole)
      targets[node.children[1].index] = &node.children[0];
  }

  std::string copyKeyword() const { return sketch.isCxx ? "auto " : "__auto_type "; }

  std::string watchedCode(unsigned index, size_t next) const {
    const WatchedSite &site = known[index];
    const bool isCompound = !site.compoundOperator.empty();
    const Range range = isCompound ? site.compoundSource : site.expression.range;
    const std::string words = "yf_words" + std::to_string(index);
    std::string code, stores, name;
    std::vector<Edit> uses;
    for (size_t i = 0; i < site.leaves.size(); ++i) {
      const WatchedLeaf &leaf = site.leaves[i];
      name = "yf_leaf" + std::to_string(index) + "_" + std::to_string(i);
      code += copyKeyword() + name +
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
    std::string value = "(" + onOneLine(applyEdits(slice(range), uses)) + ")";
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
           onOneLine(slice(site.expression.range)) + "))";
  }

  bool hasAddress(unsigned use, unsigned parameter) const {
    const Syntax *node = nodes[use];
    if (!node || parameter >= node->children.size())
      return true;
    const Syntax &argument = node->children[parameter];
    if (argument.kind != Syntax::Kind::Variable)
      return !isBitField(argument);
    return slice(grammar.actions[grammar.holes[use].action].range).find("register") ==
           std::string::npos;
  }

  std::string parameterText(unsigned use, unsigned index, size_t next) const {
    const HoleUse &written = grammar.holes[use];
    const Parameter &parameter = sketch.holes[sketch.holeOfUse[use]].parameters[index];
    if (parameter.role != Parameter::Role::Argument)
      return parameter.name;
    return index < written.arguments.size() ? render(written.arguments[index], next)
                                            : written.implicitArguments.at(index);
  }

  static std::string copyName(unsigned use, unsigned index) {
    return "yf_parameter" + std::to_string(use) + "_" + std::to_string(index);
  }

  void addParameter(VisitCode &code, unsigned use, unsigned index, size_t next) const {
    const Parameter &parameter = sketch.holes[sketch.holeOfUse[use]].parameters[index];
    const Type *type = parameter.type;
    const std::string text = parameterText(use, index, next), name = copyName(use, index);
    // A call may change a variable, so it is read again at each pause.
    const bool isLive = parameter.isAssignable || parameter.role != Parameter::Role::Argument;
    std::string address = "&" + name;
    if (isScalar(type) && !(parameter.isAssignable && hasAddress(use, index))) {
      code.declarations += declareScalar(type, name, text) + " ";
      const std::string again = onOneLine(text);
      if (isLive)
        code.refreshes += name + " = " + toScalar(type, again) + "; ";
      const std::string cast =
          type->spelling.empty() || !sketch.isCxx ? "" : "(" + type->spelling + ")";
      if (parameter.isAssignable)
        code.cases += "case " + std::to_string(operations.writeBack(index)) + ": " + again + " = " +
                      cast + name + "; break; ";
    } else if (sketch.isCxx) {
      code.declarations += "auto &&" + name + " = (" + text + "); ";
      address = "__builtin_addressof(" + name + ")";
    } else {
      code.declarations += copyKeyword() + name + (isLive ? " = &(" : " = (") + text + "); ";
      address = isLive ? name : address;
    }
    code.slots += "{" + address + ", " + std::to_string(eagerSize(type, sketch.isCxx)) + "}, ";
  }

  std::string resultCode(unsigned use) const {
    const Hole &hole = sketch.holes[sketch.holeOfUse[use]];
    if (hole.isStatement())
      return "(void)0";
    std::string typeName = hole.result->spelling;
    if (const Syntax *target = targets[use]; typeName.empty() && target && !isBitField(*target))
      typeName = "__typeof__(" + onOneLine(slice(target->range)) + ")";
    const std::string code = operandCode(hole.result, typeName, 0, sketch.isCxx);
    if (code.empty())
      throw Failure::badInput(grammar.at(grammar.holes[use].range),
                              "the type of this hole has no name",
                              "Give it one with a tag or a typedef.");
    return hole.result->isMoveOnly ? "yf_move(" + code + ")" : code;
  }

  std::string holeCode(unsigned use, size_t next) const {
    const unsigned hole = sketch.holeOfUse[use];
    const size_t count = sketch.holes[hole].parameters.size();
    VisitCode code;
    for (unsigned i = 0; i < count; ++i)
      addParameter(code, use, i, next);
    return "(__extension__ ({ " + code.declarations + "struct yf_slot yf_slots[] = {" + code.slots +
           "{0, 0}}; struct yf_visit yf_this = {" + std::to_string(hole) + ", " +
           std::to_string(count) +
           ", yf_slots, 0}, *yf_here = &yf_this; unsigned yf_operation; "
           "while ((yf_operation = yf_pause(yf_here))) { switch (yf_operation) { " +
           code.cases + "YF_SITE_CASES default: yf_dispatch(yf_operation, yf_here); } " +
           code.refreshes + "} " + resultCode(use) + "; }))";
  }

  const Sketch &sketch;
  const Grammar &grammar;
  const Operations &operations;
  const std::vector<WatchedSite> &known;
  std::vector<Site> sites; ///< In the order of the text, outer before inner.
  /// For each use of a hole, its node and what it is assigned to, where there are such.
  std::vector<const Syntax *> nodes, targets;
};

/// The length of the string or character literal at the start of the code.
size_t literalLength(std::string_view code) {
  size_t end = 1;
  while (end < code.size() && code[end] != code[0] && code[end] != '\n')
    end += code[end] == '\\' ? 2 : 1;
  return std::min(end + 1, code.size());
}

} // namespace

std::string onOneLine(std::string_view code) {
  std::string joined(code), line;
  for (const std::string_view splice : {"\\\n", "\\\r\n"})
    for (size_t at = 0; (at = joined.find(splice, at)) != std::string::npos;)
      joined.erase(at, splice.size());
  for (std::string_view rest = joined; !rest.empty();) {
    const std::string_view start = rest.substr(0, 2);
    size_t length = 1;
    if (start == "//" || start == "/*") {
      const size_t end = start == "//" ? rest.find('\n') : rest.find("*/", 2);
      length = end == std::string_view::npos ? rest.size() : end + (start == "//" ? 1 : 2);
      line += ' ';
    } else if (rest[0] == '\n' || rest[0] == '\r') {
      line += ' ';
    } else {
      length = rest[0] == '"' || rest[0] == '\'' ? literalLength(rest) : 1;
      line += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return line;
}

std::string instrument(const Sketch &sketch, const Operations &operations,
                       const std::vector<WatchedSite> &known) {
  const Grammar &grammar = sketch.grammar;
  const std::string &text = grammar.file->text;
  const size_t end = grammar.rulesSection.end;
  return Instrumenter(sketch, operations, known).render({0, end}, 0) +
         (grammar.hasEpilogue ? "%%" : "\n%%") + operations.epilogue() +
         (grammar.hasEpilogue ? text.substr(end + 2) : "") +
         "\n\n#if !defined YF_TRACES_REDUCTIONS || !defined YF_TRACES_TOKENS || "
         "!defined YF_TRACES_ERRORS\n#error " +
         missingTracePoints + "\n#endif\n";
}

} // namespace yf
