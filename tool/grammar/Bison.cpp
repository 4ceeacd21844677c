#include "grammar/Bison.h"

#include "support/Files.h"
#include "support/Posix.h"
#include "support/Process.h"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <pugixml.hpp>

#include <algorithm>
#include <array>
#include <unistd.h>
#include <unordered_map>

namespace yf {
namespace {

constexpr const char *copyName = "grammar.y";
constexpr std::string_view grammarEnd = "</grammar>", automatonEnd = "</automaton>";
/// The automaton of a larger report is left unread.
constexpr size_t maxReportBytes = size_t(128) << 20;

/// Without its "#line" lines, so that Bison's places are places in the file itself.
std::string copyText(const SourceFile &file, const Outline &outline) {
  std::vector<Edit> edits;
  edits.reserve(outline.lineDirectives.size());
  for (const Range line : outline.lineDirectives)
    edits.push_back({line, ""});
  return applyEdits(file.text, std::move(edits));
}

/// The automaton that follows the grammar in the report can be a thousand times its size, and
/// Bison has said all that it will about the rules before it begins to write.
std::string receiveReport(Child &bison, int pipe, std::string_view lastTag) {
  std::string xml;
  std::array<char, 65536> buffer;
  while (bison.waitReadable(pipe)) {
    const size_t searched = xml.size() - std::min(xml.size(), lastTag.size());
    xml.append(buffer.data(), std::max<ssize_t>(read(pipe, buffer.data(), buffer.size()), 0));
    const bool isTooLarge = xml.size() > maxReportBytes && lastTag != grammarEnd;
    lastTag = isTooLarge ? grammarEnd : lastTag;
    if (const size_t end = xml.find(lastTag, isTooLarge ? 0 : searched); end != std::string::npos) {
      bison.stop();
      xml.resize(end + lastTag.size());
      return xml.erase(0, std::min(xml.find("<grammar>"), end));
    }
  }
  return {};
}

void readSymbols(pugi::xml_node list, bool areTerminals, std::vector<Symbol> &symbols) {
  for (const pugi::xml_node node : list.children()) {
    const size_t number = node.attribute("symbol-number").as_uint();
    // The report leaves out the token that stands for all unknown ones.
    symbols.resize(std::max(symbols.size(), number + 1), {"$undefined", {}, {}, {}, true});
    Symbol &symbol = symbols[number];
    symbol.name = node.attribute("name").value();
    symbol.typeTag = node.attribute("type").value();
    symbol.isTerminal = areTerminals;
    symbol.tokenNumber = node.attribute("token-number").as_int(-1);
    symbol.precedence = node.attribute("prec").as_int();
  }
}

using NumberOf = llvm::function_ref<int(const char *name)>;

Automaton::State readState(pugi::xml_node node, NumberOf numberOf) {
  Automaton::State state;
  const auto symbolOf = [&](pugi::xml_node part) {
    return numberOf(part.attribute("symbol").value());
  };
  for (const pugi::xml_node item : node.child("itemset").children())
    if (const size_t dot = item.attribute("dot").as_uint(item.attribute("point").as_uint()))
      state.kernel.push_back({item.attribute("rule-number").as_int(), dot});
  const pugi::xml_node actions = node.child("actions");
  for (const pugi::xml_node move : actions.child("transitions").children())
    state.next[symbolOf(move)] = move.attribute("state").as_int();
  for (const pugi::xml_node refusal : actions.child("errors").children())
    state.reductions[symbolOf(refusal)] = std::nullopt;
  for (const pugi::xml_node reduction : actions.child("reductions").children()) {
    const int rule = reduction.attribute("rule").as_int(), token = symbolOf(reduction);
    if (!reduction.attribute("enabled").as_bool())
      state.conflicts.push_back(
          {rule, token, state.next.count(token) ? Move::Shift : Move::OtherRule, false});
    else if (std::string_view(reduction.attribute("symbol").value()) == "$default")
      state.defaultRule = rule;
    else
      state.reductions.emplace(token, rule);
  }
  for (const pugi::xml_node solved : node.child("solved-conflicts").children()) {
    const std::string_view type = solved.attribute("type").value();
    state.conflicts.push_back({solved.attribute("rule").as_int(), symbolOf(solved),
                               type == "shift"    ? Move::Shift
                               : type == "reduce" ? Move::Reduce
                                                  : Move::Refuse,
                               true});
  }
  return state;
}

void readReport(std::string xml, BisonReport &report) {
  pugi::xml_document document;
  if (!document.load_buffer_inplace(xml.data(), xml.size(), pugi::parse_escapes,
                                    pugi::encoding_utf8))
    return;
  const pugi::xml_node grammar = document.child("grammar");
  readSymbols(grammar.child("terminals"), true, report.symbols);
  readSymbols(grammar.child("nonterminals"), false, report.symbols);
  std::unordered_map<std::string_view, int> numbers;
  for (size_t number = 0; number < report.symbols.size(); ++number)
    numbers.emplace(report.symbols[number].name, int(number));
  // A rule may name the token that the report leaves out, whose number is always 2.
  const auto numberOf = [&](const char *name) {
    const auto found = numbers.find(name);
    return found != numbers.end() ? found->second : 2;
  };
  for (const pugi::xml_node node : grammar.child("rules").children("rule")) {
    Rule &rule = report.rules.emplace_back();
    rule.lhs = numberOf(node.child_value("lhs"));
    for (const pugi::xml_node symbol : node.child("rhs").children("symbol"))
      rule.rhs.push_back(numberOf(symbol.child_value()));
    if (const pugi::xml_attribute precedence = node.attribute("percent_prec"))
      rule.precedenceSymbol = numberOf(precedence.value());
    rule.isUseful = std::string_view(node.attribute("usefulness").value()) == "useful";
  }
  for (const pugi::xml_node node : document.child("automaton").children("state"))
    report.automaton.states.push_back(readState(node, numberOf));
}

} // namespace

BisonReport askBison(Job &job, const SourcePtr &file, const Outline &outline,
                     const std::vector<std::string> &flags, bool wantsAutomaton) {
  Command command;
  command.arguments = requireTool(Tool::Bison);
  command.directory = job.makeDirectory("grammar");
  command.environment = {{"LC_ALL", "C"}, {"LANGUAGE", ""}};
  writeFile(command.directory + "/" + copyName, copyText(*file, outline));
  // Parsers and headers are written by the skeleton, so this one keeps %output from doing harm.
  writeFile(command.directory + "/nothing.m4", "m4_builtin([m4exit], [0])\n");
  command.arguments.insert(command.arguments.end(), flags.begin(), flags.end());
  command.arguments.insert(command.arguments.end(),
                           {"--feature=none", "--skeleton=./nothing.m4", "--report-file=/dev/null",
                            "--xml=report.xml", copyName});

  const Descriptor pipe = openFifo(command.directory + "/report.xml");
  std::string xml;
  command.converse = [&](Child &bison) {
    xml = receiveReport(bison, pipe.get(), wantsAutomaton ? automatonEnd : grammarEnd);
  };
  const ProcessResult result = runProcess(job, command);

  BisonReport report;
  report.messages = parseBisonMessages(result.errors, copyName, file);
  readReport(std::move(xml), report);
  if (report.rules.empty() && !hasError(report.messages))
    report.messages = {error({},
                             quote(command.arguments[0]) + " " + result.describeEnd() +
                                 " and gave no report on '" + file->path + "'",
                             result.errors)};
  return report;
}

} // namespace yf
