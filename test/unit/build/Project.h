// A user's directory, and a Builder on it.
#pragma once

#include "build/Builder.h"
#include "support/Files.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <map>

namespace yf::build {

using Files = std::map<std::string, std::string>;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

/// Adds two digits. It has no lexer, main or yyerror.
inline std::string adder(const std::string &declarations = "", const std::string &epilogue = "") {
  return "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n%}\n" +
         declarations +
         "\n%token NUM\n%%\nsum: NUM '+' NUM { printf(\"%d\\n\", $1 + $3); };\n%%\n" + epilogue;
}

inline std::string flexLexer(const std::string &header, const std::string &options = "",
                             const std::string &epilogue = "") {
  return options + "\n%{\n#include \"" + header +
         "\"\n%}\n%%\n[0-9] { yylval = *yytext - '0'; return NUM; }\n[-+/*] return *yytext;\n"
         ".|\\n ;\n%%\n" +
         epilogue;
}

inline const std::string handLexer = R"(
int yylex(void) {
  int c = getchar();
  yylval = c - '0';
  return c == '+' ? c : c >= '0' && c <= '9' ? NUM : 0;
}
)";

inline const std::string mainAndError = R"(
void yyerror(const char *text) { fprintf(stderr, "own %s\n", text); }
int main(void) { return yyparse(); }
)";

inline std::string replaced(std::string text, const std::string &from, const std::string &to) {
  return text.replace(text.find(from), from.size(), to);
}

class Project : public testing::Test {
protected:
  void write(const Files &files) const {
    for (const auto &[name, text] : files) {
      makeDirectories(directoryOf(path(name)));
      writeFile(path(name), text);
    }
  }
  std::string path(const std::string &name) const { return root + "/" + name; }

  /// `sources` are relative to the project.
  void open(const std::string &grammarName, const std::vector<std::string> &sources = {}) {
    const SourcePtr file = readFile(path(grammarName));
    text = file->text;
    for (const std::string &source : sources)
      options.sources.push_back(path(source));
    builder = makeBuilder(job, readGrammar(job, file, options.bisonFlags, false), options);
  }

  static std::string outputOf(Executable &program, const std::string &input = "2+3\n") {
    const ProcessResult result = program.run({input});
    return result.output + result.errors;
  }
  std::string stockOutput(const std::string &input = "2+3\n") {
    return outputOf(*builder->buildStock(text), input);
  }

  /// The rendered messages of the Failure that the action throws.
  static std::string failureOf(const std::function<void()> &action) {
    std::string messages;
    try {
      action();
    } catch (const Failure &failure) {
      for (const Diagnostic &diagnostic : failure.diagnostics)
        messages += render(diagnostic);
    }
    return messages;
  }

  ProcessResult shell(const std::string &command) {
    return runProcess(user, {shellCommand(command), root});
  }

  std::string installCountingCompiler() { return installCounting("counting-gcc", "cc"); }

  /// Puts a stand-in for the program on PATH, and returns the file in which it logs its arguments.
  std::string installCounting(const std::string &name, const std::string &program) {
    const std::string tools = user.makeDirectory("tools"), script = tools + "/" + name;
    writeFile(script, "#!/bin/sh\necho \"$*\" >>" + shellQuote(script + ".log") + "\nexec " +
                          program + " \"$@\"\n");
    std::filesystem::permissions(script, std::filesystem::perms::owner_all);
    setenv("PATH", beforeInherited(tools, "PATH").c_str(), 1);
    return script + ".log";
  }

  Job user{{}}; ///< Owns the project's directory.
  Job job{{Log::Level::Quiet, 300, 2, YACC_FILL_DATA_DIR}};
  std::string root = user.makeDirectory("project");
  BuildOptions options;
  std::string text;
  std::unique_ptr<Builder> builder;
};

} // namespace yf::build
