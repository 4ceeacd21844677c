#include "explain/MainFunction.h"

#include "build/CodeText.h"
#include "build/Paths.h"
#include "grammar/Code.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

std::vector<std::string> textsOf(const Sketch &sketch) {
  constexpr size_t maxSourceBytes = size_t(1) << 20;
  std::vector<std::string> texts = {sketch.grammar.file->text};
  for (const std::string &path : sketch.sources)
    texts.push_back(build::fileStart(path, maxSourceBytes));
  return texts;
}

/// The first token of what each return statement of main gives.
std::vector<std::string_view> resultsOfMain(std::string_view text) {
  const auto head = build::matchPattern("^(int)? *main *\\([^)]*\\)[[:space:]]*\\{", text);
  if (head.empty())
    return {};
  const BracedCode body = scanBracedCode(text, head[0].data() + head[0].size() - text.data());
  std::vector<std::string_view> results;
  for (size_t i = 0; i + 2 < body.tokens.size(); ++i)
    if (body.tokens[i].text == "return")
      results.push_back(body.tokens[i + (body.tokens[i + 1].text == "(" ? 2 : 1)].text);
  return results;
}

} // namespace

std::string findOpenedFile(const Sketch &sketch, char mode) {
  const std::string path = "\"([-_./A-Za-z0-9]+)\"", rest = std::string(" *, *\"") + mode;
  const std::string byPath = "f(re)?open *\\( *" + path + rest;
  for (const std::string &text : textsOf(sketch)) {
    if (const auto opened = build::matchPattern(byPath, text); !opened.empty())
      return std::string(opened[2]);
    const auto named = build::matchPattern("f(re)?open *\\( *([_A-Za-z0-9]+)" + rest, text);
    if (named.empty())
      continue;
    // A variable, an array or a macro.
    const std::string definition = "[ *]" + std::string(named[2]) + "( *\\[[0-9]*\\])?[ =]+" + path;
    if (const auto defined = build::matchPattern(definition, text); !defined.empty())
      return std::string(defined[2]);
  }
  return "";
}

bool assignsStream(const Sketch &sketch, const std::string &name) {
  return llvm::any_of(textsOf(sketch), [&](const std::string &text) {
    return build::CodeText(text).matches("[^A-Za-z0-9_]" + name + " *= *([^= s]|s[^t]|st[^d])");
  });
}

bool writesToSecondArgument(const Sketch &sketch) {
  return llvm::any_of(textsOf(sketch), [](const std::string &text) {
    return !build::matchPattern("f(re)?open *\\( *[_A-Za-z]+\\[2\\] *, *\"w", text).empty();
  });
}

bool isMainVoid(const Sketch &sketch) {
  return llvm::any_of(textsOf(sketch), [](const std::string &text) {
    return build::CodeText(text).matches("void[ \t\r\n]+main[ \t]*\\(");
  });
}

bool doesMainAlwaysFail(const Sketch &sketch) {
  return llvm::any_of(textsOf(sketch), [](const std::string &text) {
    const std::vector<std::string_view> results = resultsOfMain(text);
    return !results.empty() && llvm::all_of(results, [](std::string_view result) {
      return isDigit(result[0]) && result != "0";
    });
  });
}

} // namespace yf::explain
