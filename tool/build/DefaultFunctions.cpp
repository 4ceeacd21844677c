#include "build/DefaultFunctions.h"

#include "build/Generators.h"

#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

using llvm::StringRef;

const std::string weak = "__attribute__((weak)) ";

std::string orElse(const std::string &value, const std::string &otherwise) {
  return value.empty() ? otherwise : value;
}

/// Defines the symbol under another name, so that no declaration of the user's can conflict.
std::string defineSymbol(const std::string &symbol, const std::string &parameters,
                         const std::string &body) {
  const std::string head = "int yf_default_" + symbol + "(" + parameters + ")";
  return weak + head + " __asm__(\"" + symbol + "\");\n" + head + " { " + body + " }\n";
}

/// For the arguments that precede the message when the parser calls yyerror.
std::string leadingParameters(StringRef parserText) {
  const StringRef before = parserText.take_front(parserText.find("YY_(\"memory exhausted\")"));
  std::string parameters;
  for (size_t i = before.substr(before.rfind('\n') + 1).count(','); i > 0; --i)
    parameters += "void *yyunused" + std::to_string(i) + " __attribute__((unused)), ";
  return parameters;
}

} // namespace

DefaultFunctions::DefaultFunctions(const Grammar &grammar, const SourceSet &sources,
                                   bool linksLibraries)
    : prefix(sources.prefix), hasLocations(grammar.usesLocations), isCxx(sources.units[0].isCxx) {
  const auto isMissing = [&](const std::string &name) {
    return !linksLibraries && !sources.defines(name) && !sources.macro(name);
  };
  needsMain = isMissing("main");
  if (grammar.skeleton == Skeleton::Yacc || grammar.skeleton == Skeleton::Glr) {
    needsError = isMissing("yyerror") && isMissing(prefix + "error");
    isErrorUndeclared =
        needsError && !sources.matches("(void|int|extern)[^;{}=]*[^A-Za-z0-9_](yy|" +
                                       escapePattern(prefix) + ")error[^A-Za-z0-9_]");
  } else {
    parserClass =
        orElse(plainSetting(grammar, {"api.namespace", "namespace"}), prefix) +
        "::" + orElse(plainSetting(grammar, {"api.parser.class", "parser_class_name"}), "parser");
    needsError = isMissing("error");
  }
  for (const Unit &unit : sources.units) {
    if (unit.kind != FileKind::Flex)
      continue;
    needsMain = needsMain && !hasFlexOption(unit, "main");
    const std::string wrap = flexPrefix(unit) + "wrap";
    needsWrap[wrap] = !hasFlexOption(unit, "noyywrap") && isMissing(wrap) && isMissing("yywrap");
  }
}

std::string DefaultFunctions::declarations(const std::string &parserText) const {
  // Bison declares it itself for POSIX.
  if (!isErrorUndeclared || contains(parserText, "void " + prefix + "error ("))
    return {};
  return (isCxx ? "extern \"C\" int " : "int ") + prefix + "error(" +
         leadingParameters(parserText) + "const char *, ...); ";
}

std::string DefaultFunctions::code(const std::string &parserText) const {
  std::string text = parserClass.empty() ? functionCode(parserText) : classCode(parserText);
  for (const auto &[name, isNeeded] : needsWrap)
    if (isNeeded)
      text += defineSymbol(name, "void", "return 1;");
  return text.empty() ? text : "\n#line 1 \"<default functions>\"\n#include <stdio.h>\n" + text;
}

std::string DefaultFunctions::classCode(const std::string &parserText) const {
  std::string text;
  const std::string name = parserClass.substr(parserClass.rfind(':') + 1);
  if (needsMain && contains(parserText, name + "::" + name + " ()"))
    text += weak + "int main() { " + parserClass + " yyparser; return yyparser.parse(); }\n";
  if (needsError)
    text += weak + "void " + parserClass + "::error(" +
            (hasLocations ? "const location_type &, " : "") +
            "const std::string &yytext_) { fprintf(stderr, \"%s\\n\", yytext_.c_str()); }\n";
  return text;
}

std::string DefaultFunctions::functionCode(const std::string &parserText) const {
  std::string text;
  if (needsMain && contains(parserText, "\nyyparse (void)"))
    text += weak + "int main(void) { return yyparse(); }\n";
  if (!needsError)
    return text;
  const std::string parameters = leadingParameters(parserText);
  const std::string name = prefix + "error", mangled = "_Z" + std::to_string(name.size()) + name;
  Words symbols{name};
  if (isCxx && parameters.empty())
    append(symbols, {mangled + "PKc", mangled + "Pc"});
  for (const std::string &symbol : symbols)
    text += defineSymbol(symbol, parameters + "const char *yymessage",
                         "fprintf(stderr, \"%s\\n\", yymessage); return 0;");
  return text;
}

bool DefaultFunctions::addUndefined(const std::string &linkerErrors) {
  bool hasAdded = false;
  const auto add = [&](bool &isNeeded, const std::string &function) {
    if (!isNeeded && isUndefined(linkerErrors, function))
      isNeeded = hasAdded = true;
  };
  add(needsMain, "main");
  add(needsError, parserClass.empty() ? prefix + "error" : parserClass + "::error");
  for (auto &[name, isNeeded] : needsWrap)
    add(isNeeded, name);
  return hasAdded;
}

bool holdsOnlyDefaults(const std::string &flag) {
  return hasMatch("^-l(fl|l|y)$|(^|/)lib(fl|l|y)\\.(a|so)$", flag);
}

bool isUndefined(const std::string &linkerErrors, const std::string &function) {
  const std::string pattern =
      "undefined (reference to|symbol:) [`']?(.*::)?" + escapePattern(function) + "(['(]|$)";
  return hasMatch(pattern, linkerErrors);
}

} // namespace yf::build
