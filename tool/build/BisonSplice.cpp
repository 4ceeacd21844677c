#include "build/BisonSplice.h"

#include "build/Paths.h"
#include "grammar/Code.h"
#include "support/Files.h"

#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

using llvm::StringRef;

const std::string afterReference = "/*yf_next*/";

std::vector<CodeToken> referencesIn(std::string_view code) {
  std::vector<CodeToken> found;
  if (code.find_first_of("$@") != std::string_view::npos)
    for (const CodeToken &token : scanBracedCode(code, 0).tokens)
      if (token.kind == CodeToken::Kind::Reference)
        found.push_back(token);
  return found;
}

} // namespace

std::vector<Range> findSplices(std::string_view text) {
  std::vector<Range> pieces;
  for (size_t at = text.find(startOfSplice); at != std::string_view::npos;
       at = text.find(startOfSplice, at + 1))
    if (const size_t end = text.find(endOfSplice, at); end != std::string_view::npos)
      pieces.push_back({at + startOfSplice.size(), end});
  return pieces;
}

std::string BisonSplicer::outlineOf(const std::string &text) {
  const std::vector<Range> pieces = findSplices(text);
  std::vector<Edit> edits;
  edits.reserve(pieces.size());
  for (const Range piece : pieces)
    edits.push_back({piece, ""});
  if (std::string rest = applyEdits(text, std::exchange(edits, {})); rest != surroundings) {
    surroundings = std::move(rest);
    references.assign(pieces.size(), {});
  }
  for (size_t i = 0; i < pieces.size(); ++i) {
    const StringRef code = StringRef(text).slice(pieces[i].begin, pieces[i].end);
    for (const CodeToken &token : referencesIn(code))
      references[i].emplace(token.text);
    std::string list = "/*" + std::to_string(i) + "*/";
    for (const std::string &reference : references[i])
      list += reference + afterReference;
    edits.push_back({pieces[i], list.append(code.count('\n'), '\n')});
  }
  return applyEdits(text, std::move(edits));
}

SourceFile BisonSplicer::run(Job &job, const Grammar &grammar, const std::string &text,
                             const BisonCall &call) {
  if (findSplices(text).empty())
    return runBison(job, grammar, text, call);
  std::string next = outlineOf(text);
  if (next != outline || call.command != lastCall.command ||
      call.environment != lastCall.environment) {
    // A reference that Bison refuses must not spoil later runs.
    std::string rest = std::exchange(surroundings, {});
    outline.clear();
    parserName = runBison(job, grammar, next, call).path;
    surroundings = std::move(rest);
    outline = std::move(next);
    lastCall = call;
    outputs.clear();
    for (const std::string &path : listDirectory(call.directory))
      if (isRegularFile(path))
        outputs[baseName(path)] = readGenerated(path);
  }
  SourceFile parser{parserName, spliceInto(outputs[parserName], text)};
  for (const auto &[name, output] : outputs)
    writeFile(call.directory + "/" + name, name == parserName ? parser.text : output);
  return parser;
}

std::string BisonSplicer::spliceInto(std::string_view output, const std::string &text) const {
  const std::vector<Range> pieces = findSplices(text);
  std::vector<Edit> edits;
  for (const Range place : findSplices(output)) {
    StringRef list = StringRef(output).slice(place.begin, place.end);
    size_t index = 0;
    if (!list.consume_front("/*") || list.consumeInteger(10, index) || !list.consume_front("*/"))
      continue;
    std::map<std::string_view, StringRef> translations;
    for (const std::string &reference : references.at(index))
      std::tie(translations[reference], list) = list.split(afterReference);
    const std::string code = text.substr(pieces[index].begin, pieces[index].size());
    std::vector<Edit> uses;
    for (const CodeToken &token : referencesIn(code))
      uses.push_back({token.range, translations[token.text].str()});
    edits.push_back({place, applyEdits(code, std::move(uses))});
  }
  return applyEdits(std::string(output), std::move(edits));
}

} // namespace yf::build
