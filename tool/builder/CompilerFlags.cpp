#include "builder/CompilerFlags.h"

#include "builder/Paths.h"
#include "support/Text.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf {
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
                                  "-fno-char8_t"};

/// The option of the list with which the word starts, or nothing.
StringRef optionOf(StringRef word, llvm::ArrayRef<StringRef> options) {
  const auto *found =
      llvm::find_if(options, [&](StringRef name) { return startsWith(word, name); });
  return found == options.end() ? StringRef() : *found;
}

} // namespace

void append(Words &words, const Words &more) { llvm::append_range(words, more); }

Words meaningfulFlags(const Words &arguments, const std::string &directory) {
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

Words flagsForLanguage(Words flags, bool isCxx) {
  llvm::erase_if(flags, [&](StringRef flag) {
    return startsWith(flag, "-std=") && flag.contains("++") != isCxx;
  });
  return flags;
}

} // namespace yf
