#include "build/Toolchain.h"

#include "build/DefaultFunctions.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

Command compilerCommand(bool isCxx) {
  // We read its messages.
  return {requireTool(isCxx ? Tool::Cxx : Tool::Cc), {}, {{"LC_ALL", "C"}}};
}

bool choosesLinker(llvm::StringRef flag) { return startsWith(flag, "-fuse-ld"); }

} // namespace

ParserCompile Toolchain::describeCompile(bool isCxx, const Words &first, const Words &last) const {
  ParserCompile compile{compilerCommand(isCxx)};
  compile.isCxx = isCxx;
  Words &words = compile.command.arguments;
  append(words, {"-O0", "-pipe"});
  // Old sources define their globals in headers, and call yylex and yyerror undeclared.
  if (!isCxx)
    append(words,
           {"-fcommon", "-Wno-error=implicit-function-declaration", "-Wno-error=implicit-int"});
  append(words, first);
  append(words, flagsForLanguage(expandResponseFiles(options.cflags, {}), isCxx));
  append(words, last);
  return compile;
}

Words Toolchain::standard(bool isCxx) const {
  Command command =
      describeCompile(isCxx, {}, {"-E", "-P", "-x", isCxx ? "c++" : "c", "-"}).command;
  command.input = "yf_standard " + standardQuery + "\n";
  return standardFlags(
      llvm::StringRef(runProcess(job, command).output).split("yf_standard").second);
}

ProcessResult Toolchain::link(const Words &inputs, bool isCxx, const std::string &program) const {
  Command command = compilerCommand(isCxx);
  Words &words = command.arguments;
  append(words, flagsForLanguage(options.cflags, isCxx));
  append(words, {"-w", "-o", program});
  append(words, inputs);
  llvm::copy_if(options.ldflags, std::back_inserter(words), std::not_fn(holdsOnlyDefaults));
  words.emplace_back("-lm");
  // Gold reads the C++ library in a third of the time. The default linker has the last word.
  if (llvm::none_of(words, choosesLinker) && findProgram("ld.gold")) {
    Command quick = command;
    quick.arguments.emplace_back("-fuse-ld=gold");
    if (ProcessResult result = runProcess(job, quick); result.succeeded())
      return result;
  }
  return runProcess(job, command);
}

} // namespace yf::build
