#include "build/CompilerScreen.h"

#include "build/Paths.h"
#include "grammar/Code.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <filesystem>
#include <set>

namespace yf::build {
namespace {

using llvm::StringRef;

/// Whether the flag adds warnings, makes them fatal, or changes how messages look.
bool steersMessages(StringRef flag) {
  if (startsWith(flag, "-W"))
    return !startsWith(flag, "-Wno-") && !(flag.size() > 3 && flag[3] == ',');
  return flag == "-w" || startsWith(flag, "-pedantic") || startsWith(flag, "--pedantic") ||
         llvm::any_of(
             std::initializer_list<StringRef>{"diagnostics", "fmax-errors", "error-limit",
                                              "fmessage-length", "fno-show-", "fanalyzer"},
             [&](StringRef word) { return startsWith(flag, "-f") && flag.contains(word); });
}

/// `first` goes before the build's flags, so that the warnings which it turns off stay off.
Command plainCommand(const ParserCompile &compile, const Words &first) {
  Command command = compile.command;
  Words &words = command.arguments;
  llvm::erase_if(words, steersMessages);
  // The compiler may follow a launcher such as ccache.
  words.insert(std::find_if(words.begin() + 1, words.end(),
                            [](const std::string &word) { return startsWith(word, "-"); }),
               first.begin(), first.end());
  command.environment.emplace_back("LC_ALL", "C");
  return command;
}

std::optional<std::string> firstError(const ProcessResult &result) {
  if (result.succeeded())
    return std::nullopt;
  for (const CompilerMessage &message : readMessages(result.errors))
    if (message.isError)
      return message.text;
  return "the compiler " + result.describeEnd();
}

/// The statements of the code, with the numbers that cannot affect a type left out.
std::vector<std::pair<Range, std::string>> statementShapes(std::string_view code) {
  const std::vector<CodeToken> tokens = scanBracedCode(code, 0).tokens;
  std::vector<std::pair<Range, std::string>> shapes(1);
  for (size_t i = 0; i < tokens.size(); ++i) {
    const std::string_view text = tokens[i].text;
    shapes.back().first.end = tokens[i].range.end;
    if (text == ";") {
      shapes.push_back({{tokens[i].range.end, tokens[i].range.end}, ""});
      continue;
    }
    const std::string_view before = i == 0 ? "" : tokens[i - 1].text;
    const bool isValue = llvm::all_of(text, isDigit) && text.size() < 10 && before != "<" &&
                         (text != "0" || before == "[") && i + 1 < tokens.size() &&
                         tokens[i + 1].text != ">";
    shapes.back().second.append(isValue ? "1" : text).push_back(' ');
  }
  return shapes;
}

/// GCC reports an undeclared name once in each function. So it is declared around the code,
/// where its own variables hide it, in a way that draws a warning at each use.
std::string decoys(const std::map<std::string, std::string> &undeclared) {
  std::string text = "\n#pragma GCC diagnostic warning \"-Wdeprecated-declarations\"\n"
                     "#pragma GCC diagnostic warning \"-Wenum-conversion\"\n";
  for (const auto &entry : undeclared)
    text += "int " + entry.first + " __attribute__((deprecated));";
  return text;
}

} // namespace

CompilerScreen::CompilerScreen(Job &job, ParserCompile compile, Rejections &rejections,
                               CompiledHeaders &headers)
    : job(job), compile(std::move(compile)), rejections(rejections), headers(headers),
      directory(job.makeDirectory("screen")) {}

CompilerScreen::~CompilerScreen() { removeTree(directory); }

ProcessResult CompilerScreen::preprocess(const CandidateSet &set) const {
  // It is changed where it lies, since it includes files from there, or is itself included.
  const SourcePtr original = readFile(compile.parserPath, maxGeneratedBytes);
  const auto time = std::filesystem::last_write_time(compile.parserPath);
  swapIn(compile.parserPath, separateCandidates(*original, set, compile.isCxx), time);
  Command command = plainCommand(compile, {"-E", "-w"});
  append(command.arguments, compile.dependencyFlags);
  if (!compile.isCc1)
    append(command.arguments, {"-x", compile.isCxx ? "c++" : "c"});
  command.arguments.push_back(compile.source);
  command.outputLimit = maxGeneratedBytes;
  ProcessResult result = runProcess(job, command);
  swapIn(compile.parserPath, original->text, time);
  return result;
}

ProcessResult CompilerScreen::preprocessStanding() {
  for (;;) {
    ProcessResult result = preprocess(rejections.standing());
    bool hasBlamed = false;
    for (const CompilerMessage &message : readMessages(result.errors))
      if (message.isError && message.candidate)
        hasBlamed = rejections.add(*message.candidate, message.text) || hasBlamed;
    if (result.succeeded() || (!hasBlamed && !rejections.bisect([&](const CandidateSet &set) {
          return firstError(preprocess(set));
        })))
      return result;
  }
}

bool CompilerScreen::isShared(size_t candidate) const {
  return llvm::any_of(parser->pieces(), [&](const Preprocessed::Piece &piece) {
    return piece.isShared && piece.candidate == candidate;
  });
}

ProcessResult CompilerScreen::translate(const CandidateSet &set, const std::string &output,
                                        bool toAssembly, const Words &lastFlags) const {
  const std::string source = directory + (compile.isCxx ? "/parser.ii" : "/parser.i");
  Words first{"-Wformat"};
  if (!compile.isCxx)
    append(first, {"-Wpointer-sign", "-Wimplicit-function-declaration"});
  Command command = plainCommand(compile, first);
  Words &words = command.arguments;
  if (parser->isFromClang())
    append(words, {"-ferror-limit=0", "-fno-caret-diagnostics", "-fno-spell-checking",
                   "-Qunused-arguments"});
  else
    append(words, {"-fno-diagnostics-show-caret", "-fdiagnostics-color=never"});
  if (compile.isCxx)
    words.emplace_back("-ftemplate-backtrace-limit=0");
  words.emplace_back("-g0");
  std::string text = parser->render(set, decoys(undeclaredInActions), decoys(undeclaredInShared));
  if (compile.isCxx && !compile.isCc1 && lastFlags.empty())
    headers.apply(job, text, command, parser->isFromClang());
  writeFile(source, text);
  append(words, lastFlags);
  if (compile.isCc1)
    words.emplace_back("-fpreprocessed");
  else
    append(words,
           {toAssembly ? "-S" : "-c", "-x", compile.isCxx ? "c++-cpp-output" : "cpp-output"});
  append(words, {source, "-o", output});
  command.outputLimit = maxGeneratedBytes;
  return runProcess(job, command);
}

/// A bad use of a template or a label is reported for only one of the statements that make it.
void CompilerScreen::blameTwins(const CompilerMessage &message) {
  const auto culprit = llvm::find_if(parser->pieces(), [&](const Preprocessed::Piece &piece) {
    return piece.candidate == message.candidate;
  });
  if (culprit == parser->pieces().end() || message.column == 0)
    return;
  size_t offset = 0;
  for (unsigned line = 1; line < message.line; ++line)
    offset = culprit->code.find('\n', offset) + 1;
  offset += message.column - 1;
  for (const auto &[range, shape] : statementShapes(culprit->code)) {
    if (!range.contains({offset, offset + 1}))
      continue;
    const auto isTwin = [&wanted = shape](const auto &other) { return other.second == wanted; };
    for (const Preprocessed::Piece &piece : parser->pieces())
      if (rejections.messages[piece.candidate].empty() &&
          llvm::any_of(statementShapes(piece.code), isTwin))
        rejections.add(piece.candidate, message.text);
  }
}

CompilerScreen::Blame CompilerScreen::blame(const std::vector<CompilerMessage> &messages) {
  std::set<std::string> ownWarnings;
  for (const CompilerMessage &message : messages)
    if (!message.isError && !message.candidate)
      ownWarnings.insert(message.text);
  Blame result;
  bool hasSyntaxError = false;
  for (const CompilerMessage &message : messages) {
    // The compiler has lost its place, so what it says of later candidates may be unjust.
    if (message.isError && !message.candidate && hasSyntaxError)
      break;
    if (!message.candidate)
      continue;
    hasSyntaxError = hasSyntaxError || contains(message.text, "expected ");
    auto &undeclared = isShared(*message.candidate) ? undeclaredInShared : undeclaredInActions;
    const auto decoy = message.option == "deprecated-declarations"
                           ? undeclared.find(message.quotedName())
                           : undeclared.end();
    if (decoy != undeclared.end()) {
      result.isNew = rejections.add(*message.candidate, decoy->second) || result.isNew;
      continue;
    }
    const std::string name = compile.isCxx ? "" : message.undeclaredName();
    const bool isCalledAlready = !name.empty() && parser->actionsCall(name);
    if (!message.isError &&
        (!message.isAboutTypes() || ownWarnings.count(message.text) != 0 || isCalledAlready))
      continue;
    if (!name.empty() && !isCalledAlready)
      result.mayHideMore = undeclared.emplace(name, message.text).second || result.mayHideMore;
    if (!rejections.add(*message.candidate, message.text))
      continue;
    result.isNew = true;
    if (message.isInTemplate || startsWith(message.text, "label ")) {
      result.mayHideMore = true;
      blameTwins(message);
    }
  }
  return result;
}

ProcessResult CompilerScreen::run() {
  ProcessResult result = preprocessStanding();
  if (!result.succeeded())
    return result;
  parser.emplace(result.output, compile.isCxx);
  for (const Preprocessed::Piece &piece : parser->pieces())
    if (std::string imbalance = findImbalance(piece.code); !imbalance.empty())
      rejections.add(piece.candidate, "with its macros expanded, " + imbalance);
    else if (quotesOurCode(piece.code))
      rejections.add(piece.candidate, "a macro makes a string of its argument");

  const auto attempt = [&](const CandidateSet &set) {
    return translate(set, compile.output, compile.makesAssembly);
  };
  for (;;) {
    result = attempt(rejections.standing());
    const Blame found = blame(readMessages(result.errors));
    if (result.succeeded() && !found.mayHideMore)
      return {ProcessResult::End::Exited, 0, std::move(result.output)};
    if (!result.succeeded() && !found.isNew &&
        !rejections.bisect([&](const CandidateSet &set) { return firstError(attempt(set)); }))
      return result;
  }
}

CandidateSet CompilerScreen::compiled() const {
  CandidateSet set(rejections.messages.size());
  if (parser)
    for (const Preprocessed::Piece &piece : parser->pieces())
      set[piece.candidate] = true;
  return set;
}

std::string CompilerScreen::assembly() const {
  return parser ? translate(rejections.standing(), "-", true, {"-g1", "-fno-lto"}).output : "";
}

} // namespace yf::build
