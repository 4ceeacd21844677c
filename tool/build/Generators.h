// Runs Bison and Flex so that they write in one scratch directory only, and so that their #line
// directives name the user's files.
#pragma once

#include "build/CompilerFlags.h"
#include "grammar/Grammar.h"
#include "support/Process.h"

namespace yf::build {

struct BisonCall {
  Words command; ///< The program and its flags.
  std::string directory;
  Environment environment;
};

std::string cStringLiteral(const std::string &text);

/// The analysis asks for the type of each tag by a reference such as $<std::vector<int>>$, which
/// Bison cannot read. This respells those, and runBison undoes that in what it generates.
std::string hideInnerAngles(std::string text, const Grammar &grammar);

/// The base name and text of the parser. Its headers lie beside it.
SourceFile runBison(Job &job, const Grammar &grammar, const std::string &text,
                    const BisonCall &call);
/// Bison's flags with each output file cut to its base name, and without those that only add
/// reports or remove #line directives. Other paths start at `directory`.
Words confineBisonFlags(const Words &flags, const std::string &directory);
/// Those of Bison's flags that stand for a %define or the like.
Words definitionFlags(const Words &flags);
/// The value of the first of these settings that has one, without quotes or braces; else nothing.
std::string plainSetting(const Grammar &grammar, std::initializer_list<const char *> names);
/// The "yy" of the parser's functions.
std::string parserPrefix(const Grammar &grammar);

/// Writes `output`, and the header if one is named, whatever the file's own options say.
void runFlex(Job &job, const SourceFile &lexer, const Words &flags, const std::string &output,
             const std::string &header);

/// The grammar with one line of C before its own prologue. Every line keeps its number.
std::string withPrologue(const std::string &grammarText, const std::string &line);
/// The grammar with the runtime included at its top.
std::string withRuntime(Job &job, const std::string &grammarText);
/// The environment in which this Bison uses our skeletons.
Environment tracingEnvironment(Job &job, const std::string &bison);

} // namespace yf::build
