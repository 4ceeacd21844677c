#include "build/CompilerFlags.h"

#include "build/Paths.h"
#include "support/Files.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::build {
namespace {

using llvm::StringRef;

constexpr StringRef directoryOptions[] = {"-I",         "-iquote",   "-isystem",
                                          "-idirafter", "-isysroot", "--sysroot"};
constexpr StringRef fileOptions[] = {"-include", "-imacros"};
constexpr StringRef macroOptions[] = {"-D", "-U"};
constexpr StringRef switches[] = {"-ansi",
                                  "-pthread",
                                  "-m32",
                                  "-m64",
                                  "-nostdinc",
                                  "-nostdinc++",
                                  "-funsigned-char",
                                  "-fsigned-char",
                                  "-fshort-enums",
                                  "-fshort-wchar",
                                  "-fpack-struct",
                                  "-fwrapv",
                                  "-fms-extensions",
                                  "-fno-exceptions",
                                  "-fno-rtti",
                                  "-fgnu89-inline",
                                  "-funsigned-bitfields",
                                  "-ffreestanding",
                                  "-fno-builtin",
                                  "-fchar8_t",
                                  "-fno-operator-names",
                                  "-fgnu-keywords",
                                  "-fasm",
                                  "-fno-unsigned-char",
                                  "-fno-signed-char",
                                  "-trigraphs",
                                  "-fno-char8_t"};

/// The option of the list with which the word starts, or nothing.
StringRef optionOf(StringRef word, llvm::ArrayRef<StringRef> options) {
  const auto *found =
      llvm::find_if(options, [&](StringRef name) { return startsWith(word, name); });
  return found == options.end() ? StringRef() : *found;
}

constexpr StringRef otherValueOptions[] = {"-o",
                                           "-x",
                                           "-L",
                                           "-l",
                                           "-B",
                                           "-u",
                                           "-T",
                                           "-z",
                                           "-e",
                                           "-A",
                                           "-MF",
                                           "-MT",
                                           "-MQ",
                                           "-MJ",
                                           "-target",
                                           "-arch",
                                           "-Xlinker",
                                           "-Xassembler",
                                           "-Xpreprocessor",
                                           "-Xclang",
                                           "-mllvm",
                                           "--param",
                                           "-iprefix",
                                           "-iwithprefix",
                                           "-iwithprefixbefore",
                                           "-imultiarch",
                                           "-imultilib",
                                           "-include-pch",
                                           "-aux-info",
                                           "-dumpbase",
                                           "-dumpbase-ext",
                                           "-dumpdir",
                                           "-auxbase",
                                           "-auxbase-strip",
                                           "-specs",
                                           "-wrapper"};

/// With what -Wp, -Xpreprocessor and -Xclang pass on as words of their own.
Words unwrapped(const Words &arguments) {
  Words words;
  for (StringRef word : arguments) {
    if (word.consume_front("-Wp,"))
      for (const StringRef part : llvm::split(word, ','))
        words.push_back(part.str());
    else if (word != "-Xpreprocessor" && word != "-Xclang")
      words.push_back(word.str());
  }
  return words;
}

} // namespace

bool takesSeparateValue(const std::string &word) {
  return llvm::is_contained(directoryOptions, word) || llvm::is_contained(fileOptions, word) ||
         llvm::is_contained(macroOptions, word) || llvm::is_contained(otherValueOptions, word);
}

Words expandResponseFiles(const Words &arguments, const std::string &directory) {
  constexpr size_t maxFiles = 100; // They may name each other.
  Words words = arguments;
  for (size_t i = 0, files = 0; i < words.size() && files < maxFiles;) {
    const std::string path =
        startsWith(words[i], "@") ? realPath(words[i].substr(1), directory) : "";
    if (!isRegularFile(path)) {
      ++i;
      continue;
    }
    const Words more = splitWords(readFile(path)->text);
    words.insert(words.erase(words.begin() + ptrdiff_t(i)), more.begin(), more.end());
    ++files;
  }
  return words;
}

Words includePathFlags(const Environment &environment, bool isCxx, const std::string &directory) {
  Words flags;
  for (const auto &[variable, value] : environment) {
    const bool isSystem = variable == (isCxx ? "CPLUS_INCLUDE_PATH" : "C_INCLUDE_PATH");
    if ((isSystem || variable == "CPATH") && !value.empty())
      for (const StringRef path : llvm::split(value, ':'))
        append(flags, {isSystem ? "-isystem" : "-I",
                       realPath(path.empty() ? "." : path.str(), directory)});
  }
  return flags;
}

void append(Words &words, const Words &more) { llvm::append_range(words, more); }

Words meaningfulFlags(const Words &given, const std::string &directory) {
  const Words arguments = unwrapped(expandResponseFiles(given, directory));
  Words flags;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const StringRef word = arguments[i];
    const auto valueOf = [&](StringRef option) {
      if (word == option && i + 1 < arguments.size())
        return arguments[++i];
      return word.drop_front(option.size()).ltrim('=').str();
    };
    if (startsWith(word, "-std=") || startsWith(word, "--std=") ||
        llvm::is_contained(switches, word)) {
      flags.push_back(word.str());
    } else if (word == "-include-pch") {
      ++i; // It is of no use to another compiler, and the header is named too.
    } else if (const StringRef macro = optionOf(word, macroOptions); !macro.empty()) {
      flags.push_back(macro.str() + valueOf(macro));
    } else if (const StringRef search = optionOf(word, directoryOptions); !search.empty()) {
      append(flags, {search.str(), realPath(valueOf(search), directory)});
    } else if (const StringRef forced = optionOf(word, fileOptions); !forced.empty()) {
      // A file that is not in the directory is looked for along the include path.
      const std::string name = valueOf(forced), path = realPath(name, directory);
      append(flags, {forced.str(), isRegularFile(path) ? path : name});
    }
  }
  return flags;
}

Words includeDirectories(const Words &arguments) {
  const Words flags = meaningfulFlags(arguments, {});
  Words directories;
  for (size_t i = 0; i + 1 < flags.size(); ++i)
    if (flags[i] == "-I" || flags[i] == "-iquote")
      directories.push_back(flags[i + 1]);
  return directories;
}

Words standardFlags(std::string_view preprocessed) {
  std::vector<long> values; // 0 for a macro that is not defined.
  for (StringRef rest = preprocessed, line; !rest.empty() && values.size() < 5;) {
    std::tie(line, rest) = rest.split('\n');
    for (const StringRef word : llvm::split(startsWith(line, "#") ? "" : line, ' '))
      if (!word.empty())
        word.rtrim('L').getAsInteger(10, values.emplace_back());
  }
  values.resize(5);
  const long c = values[0], cxx = values[1], gcc = values[2], clang = values[3];
  const std::string flag = values[4] != 0 ? "-std=c" : "-std=gnu";
  if (cxx > 201703)
    return {flag + (cxx > 202002 ? "++23" : "++20")};
  const bool hasKeywords = c >= 202311 || (c > 201710 && (gcc >= 13 || clang >= 15));
  return hasKeywords ? Words{flag + "23"} : Words();
}

Words flagsForLanguage(Words flags, bool isCxx) {
  llvm::erase_if(flags, [&](StringRef flag) {
    return startsWith(flag, "-std=") && flag.contains("++") != isCxx;
  });
  return flags;
}

} // namespace yf::build
