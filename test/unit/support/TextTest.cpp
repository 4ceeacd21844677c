#include "support/Files.h"
#include "support/Helpers.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <sys/resource.h>

namespace yf {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using testing::HasSubstr;

TEST(Edits, KeepTheOrderOfInsertions) {
  EXPECT_EQ(applyEdits("abcd", {{{1, 3}, "X"}, {{1, 1}, "1"}, {{4, 4}, "!"}, {{1, 1}, "2"}}),
            "a12Xd!");
  EXPECT_THROW(applyEdits("abcd", {{{0, 2}, ""}, {{1, 3}, ""}}), std::logic_error);
}

TEST(Text, FindsWholeWordsAndReplacesEachPartOnce) {
  EXPECT_EQ(findWord("ab _a a1 a", "a"), 9U);
  EXPECT_EQ(findWord("a.a", "a", 1), 2U);
  EXPECT_EQ(findWord("aa", "a"), std::string_view::npos);
  EXPECT_EQ(replaceAll("a-aa", "a", "aa"), "aa-aaaa");
}

TEST(Diagnostics, CountTabsAndWideCharacters) {
  const SourcePtr file = sourceOf("a.y", "one\r\n\té漢 word\r\nnext");
  const size_t at = file->text.find("word");
  EXPECT_EQ(render(warning({file, {at, file->text.size()}}, "odd", "why\n")),
            "a.y:2.13: warning: odd\n"
            "    2 |         é漢 word\n"
            "      |             ^~~~\n"
            "    why\n");
}

TEST(Diagnostics, ShowAWindowOfALongLine) {
  const SourcePtr file = sourceOf("a", std::string(5000, 'x') + "Y" + std::string(5000, 'z'));
  const std::string text = render(error({file, {5000, 5001}}, "here"));
  const std::vector<std::string_view> lines = splitLines(text);
  EXPECT_EQ(lines[0], "a:1.5001: error: here");
  EXPECT_LT(lines[1].size(), 140U);
  EXPECT_EQ(lines[1].find('Y'), lines[2].find('^'));
}

TEST(Diagnostics, LetNoControlCharacterThrough) {
  EXPECT_EQ(quote("a\n\33é\xff"), R"('a\n\x1bé\xff')");
  EXPECT_THAT(render(error({sourceOf("a", "\33[2J"), {}}, "")), HasSubstr("| ?[2J"));
  std::string accents;
  for (int i = 0; i < 500; ++i)
    accents += "€";
  EXPECT_THAT(quote(accents), HasSubstr("€...€"));
  EXPECT_EQ(plural(2, "query") + plural(1, "hole") + plural(0, "fix"), "2 queries1 hole0 fixes");
}

TEST(Encodings, AllGiveTheCleanText) {
  for (const std::string &saved :
       {"\xef\xbb\xbfé€\nab\n"s, "é€\r\nab\r\n"s, "é€\rab\r"s, "\xe9\x80\nab\n"s,
        "\xff\xfe\xe9\0\xac\x20\r\0\n\0a\0b\0\n\0"s, "\xfe\xff\0\xe9\x20\xac\0\n\0a\0b\0\n"s,
        "\xe9\0\xac\x20\n\0a\0b\0\n\0"s, "\0\xe9\x20\xac\0\n\0a\0b\0\n"s})
    EXPECT_EQ(decodeText(saved), "é€\nab\n") << quote(saved);
  EXPECT_EQ(decodeText("\xe9\r\n", LegacyText::Keep), "\xe9\n");
  EXPECT_EQ(decodeText("\0\0\r\xe9"s), "\0\0\r\xe9"s);
}

struct Files : testing::Test {
  Job job{{}};
  std::string directory = job.makeDirectory("files");
  std::string path = directory + "/file";
};

TEST_F(Files, AreRefusedPastTheLimit) {
  writeFile(path, "12345");
  EXPECT_EQ(readFile(path, 5)->text, "12345");
  EXPECT_THAT(failureOf([&] { readFile(path, 4); }), HasSubstr("limit of 4 bytes"));
  EXPECT_THAT(failureOf([&] { readFile("/dev/zero", 1 << 20); }), HasSubstr("limit of 1 MiB"));
  EXPECT_THAT(failureOf([&] { readFile(directory); }), HasSubstr("Is a directory"));
}

TEST_F(Files, KeepTheirModeAndLinksWhenReplaced) {
  writeFile(path, "old");
  fs::permissions(path, fs::perms(0440));
  fs::create_symlink("file", directory + "/link");
  replaceFile(directory + "/link", "new");
  EXPECT_TRUE(fs::is_symlink(directory + "/link"));
  EXPECT_EQ(readFile(path)->text, "new");
  EXPECT_EQ(fs::status(path).permissions(), fs::perms(0440));
}

TEST_F(Files, StayWholeWhenAWriteFailsHalfway) {
  writeFile(path, "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit tiny{4, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &tiny);
  const std::string message = failureOf([&] { replaceFile(path, "more than fits"); });
  setrlimit(RLIMIT_FSIZE, &before);
  EXPECT_THAT(message, HasSubstr("cannot write '" + path + "'"));
  EXPECT_EQ(readFile(path)->text, "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(directory), {}), 1);
}

TEST_F(Files, NeedAPlaceToGo) {
  EXPECT_THAT(failureOf([&] { checkReplaceable(path + "/x"); }), HasSubstr("No such file"));
  EXPECT_THAT(failureOf([&] { checkReplaceable(directory); }), HasSubstr("Is a directory"));
  fs::create_symlink("file", path);
  EXPECT_THAT(failureOf([&] { replaceFile(path, ""); }), HasSubstr("symbolic links"));
}

} // namespace
} // namespace yf
