#include "spec/InputFile.h"

namespace yf {

bool mentionsInputFile(std::string_view command) {
  return substituteInputFile(command, "") != command;
}

std::string substituteInputFile(std::string_view command, std::string_view path) {
  std::string result;
  std::string openQuote;
  for (size_t i = 0; i < command.size(); ++i) {
    const std::string_view character = command.substr(i, 1);
    if (command.substr(i, 2) == "{}") {
      // Step out of the user's quotes and back in, unless the path needs none of its own.
      const std::string word = shellQuote(path);
      const std::string bridge = word == path ? "" : openQuote;
      result.append(bridge).append(word).append(bridge);
      ++i;
      continue;
    }
    result += character;
    if (character == "\\" && openQuote != "'")
      result += command.substr(++i, 1);
    else if (character == openQuote)
      openQuote.clear();
    else if (openQuote.empty() && (character == "'" || character == "\""))
      openQuote = character;
  }
  return result;
}

std::string inputFileName(const Stimulus &input) {
  if (!input.place.empty())
    return (input.place[0] == '-' ? "./" : "") + input.place;
  return "input" + (input.extension.empty() ? ".txt" : input.extension);
}

} // namespace yf
