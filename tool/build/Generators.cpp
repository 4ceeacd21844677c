#include "build/Generators.h"

#include "build/BuildFailure.h"
#include "build/CodeText.h"
#include "grammar/Settings.h"
#include "grammar/Template.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>

#include <set>

namespace yf::build {
namespace {

using llvm::StringRef;

std::string withoutByteOrderMark(StringRef text) {
  text.consume_front("\xEF\xBB\xBF");
  return text.str();
}

/// Overwrites the group with blanks at each match before `end`, so that nothing moves.
void blankMatches(std::string &text, size_t end, const std::string &pattern, unsigned group) {
  for (;;) {
    const auto groups = matchPattern(pattern, std::string_view(text).substr(0, end));
    if (groups.empty())
      return;
    text.replace(groups[group].data() - text.data(), groups[group].size(), groups[group].size(),
                 ' ');
  }
}

/// Cuts the directories from the files that %output, %header and their like name.
std::string confineOutputs(std::string text, size_t declarationsEnd) {
  const std::string pattern = "%(output|defines|header|file[-_]prefix|define[ \t]+api\\.location\\."
                              "file)[ \t=]*\"([^\"]*/)";
  for (;;) {
    const auto groups =
        matchLineWith("%", pattern, std::string_view(text).substr(0, declarationsEnd));
    if (groups.empty())
      return text;
    text.erase(groups[2].data() - text.data(), groups[2].size());
  }
}

/// Bison ends the tag of a reference at its first '>', so it is given this for the inner ones.
constexpr StringRef innerAngle = " yf_closing_angle ";

/// Rewrites the file so that #line directives that name `input` name the user's file.
std::string restoreLines(const std::string &path, const std::string &input,
                         const std::string &userPath) {
  const std::string from = " \"" + input + "\"\n", to = " " + cStringLiteral(userPath) + "\n";
  std::string text = replaceAll(replaceAll(readGenerated(path), from, to), innerAngle, ">");
  writeFile(path, text);
  return text;
}

void generate(Job &job, const std::string &program, Command command, const std::string &input,
              const SourceFile &source) {
  const std::string inputPath = command.directory + "/" + input;
  writeFile(inputPath, source.text);
  command.arguments.push_back(input);
  const ProcessResult result = runProcess(job, command);
  std::remove(inputPath.c_str());
  if (result.succeeded())
    return;
  PathMap userPaths;
  userPaths.add(input, source.path);
  throw stepFailure(program + " failed on " + source.path, result, userPaths);
}

/// Bison derives the names of its outputs from this one, which must need no escape in C.
std::string inputName(const std::string &userPath) {
  std::string name = baseName(withoutTemplateSuffix(userPath));
  for (char &c : name)
    if (!llvm::isAlnum(c) && c != '.' && c != '+' && (c != '-' || &c == name.data()))
      c = '_';
  return kindOf(name) == FileKind::Grammar ? name : name + ".y";
}

} // namespace

std::string cStringLiteral(const std::string &text) {
  std::string literal = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\' || c == '?' || c == '\n')
      literal += '\\';
    literal += c == '\n' ? 'n' : c;
  }
  return literal + '"';
}

std::string hideInnerAngles(std::string text, const Grammar &grammar) {
  std::set<std::string> tags;
  for (const Symbol &symbol : grammar.symbols)
    if (contains(symbol.typeTag, '<'))
      tags.insert(symbol.typeTag);
  const auto reference = [](const std::string &tag) { return "$<" + tag + ">"; };
  for (const std::string &tag : tags)
    text = replaceAll(text, reference(tag), reference(replaceAll(tag, ">", innerAngle)));
  return text;
}

SourceFile runBison(Job &job, const Grammar &grammar, const std::string &text,
                    const BisonCall &call) {
  const std::string input = inputName(grammar.file->path);
  Command command{call.command, call.directory, call.environment};
  command.arguments.emplace_back("-Wnone"); // The user has seen them.
  const size_t declarationsEnd =
      grammar.rulesSection.begin + text.size() - std::min(text.size(), grammar.file->text.size());
  generate(job, "Bison", command, input,
           {grammar.file->path,
            hideInnerAngles(confineOutputs(withoutByteOrderMark(text), declarationsEnd), grammar)});

  SourceFile parser;
  for (const std::string &path : listDirectory(call.directory)) {
    if (!isRegularFile(path))
      continue;
    std::string output = restoreLines(path, input, grammar.file->path);
    // Only the parser holds the tables.
    if (contains(output, "yypact") && kindOf(path) != FileKind::Header &&
        output.size() > parser.text.size())
      parser = {baseName(path), std::move(output)};
  }
  if (parser.path.empty())
    throw Failure::badInput({}, "Bison wrote no parser for " + grammar.file->path);
  return parser;
}

Words confineBisonFlags(const Words &flags, const std::string &directory) {
  Words kept;
  for (BisonFlag &flag : parseBisonFlags(flags)) {
    if (contains("obH", flag.letter))
      flag.value = baseName(flag.value);
    else if (flag.letter == 'S' && contains(flag.value, '/'))
      flag.value = realPath(flag.value, directory);
    if (!contains("lvurgxM", flag.letter) && flag.name != "report-file" && flag.name != "html")
      kept.push_back(flag.spelling());
  }
  return kept;
}

Words definitionFlags(const Words &flags) {
  Words kept;
  for (const BisonFlag &flag : parseBisonFlags(flags))
    if (flag.isDefinition() || flag.name == "locations")
      kept.push_back(flag.spelling());
  return kept;
}

std::string plainSetting(const Grammar &grammar, std::initializer_list<const char *> names) {
  for (const char *name : names)
    if (const std::string value = grammar.setting(name).value_or(""); !value.empty())
      return StringRef(value).trim("{}\"<> \t\r\n").str();
  return {};
}

std::string parserPrefix(const Grammar &grammar) {
  const std::string prefix = plainSetting(grammar, {"name-prefix", "api.prefix"});
  return prefix.empty() ? "yy" : prefix;
}

void runFlex(Job &job, const SourceFile &lexer, const Words &flags, const std::string &output,
             const std::string &header) {
  std::string text = withoutByteOrderMark(lexer.text);
  blankMatches(text, text.find("\n%%"),
               "^%option.*[ \t]((outfile|header|header-file)[ \t]*=[ \t]*\"[^\"]*\"|stdout)", 1);
  Command command{requireTool(Tool::Flex), directoryOf(output)};
  append(command.arguments, flags);
  command.arguments.push_back("--outfile=" + baseName(output));
  if (!header.empty())
    command.arguments.push_back("--header-file=" + baseName(header));
  const std::string input = stemOf(output) + ".l";
  generate(job, "Flex", command, input, {lexer.path, text});
  restoreLines(output, input, lexer.path);
  if (!header.empty())
    restoreLines(header, input, lexer.path);
}

std::string withPrologue(const std::string &grammarText, const std::string &line) {
  const std::string text = withoutByteOrderMark(grammarText);
  // Bison takes #line only at the start of a line, and it sets the numbers anew.
  return "%{" + line + " %}" + (startsWith(text, "#line") ? "\n" : "") + text;
}

std::string withRuntime(Job &job, const std::string &grammarText) {
  // Unlike the installed directory's name, one in the scratch needs no quoting.
  const std::string directory = job.scratch() + "/runtime";
  makeSymlink(absolutePath(job.options.dataDirectory + "/runtime"), directory);
  return withPrologue(grammarText, "#include \"" + directory + "/yacc-fill.h\"");
}

Environment tracingEnvironment(Job &job, const std::string &bison) {
  const ProcessResult result = runProcess(job, {{bison, "--print-datadir"}});
  if (!result.succeeded())
    throw stepFailure("cannot find Bison's skeletons", result, {});
  const std::string installed = absolutePath(StringRef(result.output).rtrim("\n").str());
  const std::string overlay = job.makeDirectory("bison-data");
  // The first link of a name stays.
  const auto linkEntries = [](const std::string &from, const std::string &to) {
    for (const std::string &path : listDirectory(from))
      makeSymlink(path, to + "/" + baseName(path));
  };
  linkEntries(absolutePath(job.options.dataDirectory + "/bison-skeletons"), overlay + "/skeletons");
  makeSymlink(installed + "/skeletons", overlay + "/skeletons/stock");
  linkEntries(installed + "/skeletons", overlay + "/skeletons");
  linkEntries(installed, overlay);
  return {{"BISON_PKGDATADIR", overlay}};
}

} // namespace yf::build
