#include "components/Harm.h"

#include <gmock/gmock.h>

namespace yf::components {
namespace {

using testing::ElementsAre;

std::set<std::string> harmfulIn(std::string_view source, const std::set<std::string> &called = {}) {
  CallGraph graph;
  graph.read(SourceOutline(source));
  return graph.findHarmful(called);
}

TEST(Harm, FollowsCallsAndMacros) {
  EXPECT_THAT(harmfulIn("#define WIPE(p) \\\n  unlink(p)\n"
                        "static void clean(char *p) { WIPE(p); }\n"
                        "int finish(void) { clean(0); return 0; }\n"
                        "int twice(int n) { /* system(n) */ puts(\"exit(1)\"); return 2 * n; }\n"),
              ElementsAre("WIPE", "clean", "finish"));
}

TEST(Harm, ReadsClassesAndStreams) {
  EXPECT_THAT(harmfulIn("struct Log { void save() const { std::ofstream out(path); }\n"
                        "  int size() const { return 1; } };\n"
                        "void Shell::run(const std::string &line) { system(line.c_str()); }\n"),
              ElementsAre("run", "save"));
}

TEST(Harm, TellsACheckFromAWayOut) {
  EXPECT_THAT(harmfulIn("void die(char *why) { if (why) { puts(why); } unlink(log); exit(1); }\n"
                        "void quit(void) { puts(\"bye\"); die(0); }\n"
                        "void *room(int n) { if (n > 64) exit(1); return malloc(n); }\n"
                        "int find(int n) { for (;;) if (n--) return n; die(\"none\"); }\n"
                        "void run(int n) { switch (n) { case 1: puts(\"\"); die(\"one\"); } }\n"),
              ElementsAre("die", "quit"));
}

TEST(Harm, ForgivesWhatActionsReachAlready) {
  const std::string source = "void save(void) { fopen(name, \"w\"); }\n"
                             "void note(void) { save(); }\n"
                             "void other(void) { note(); }\n";
  EXPECT_THAT(harmfulIn(source), ElementsAre("note", "other", "save"));
  EXPECT_THAT(harmfulIn(source, {"note"}), ElementsAre("note", "save"));
}

TEST(Harm, LetsAStaticFunctionHideTheLibrarys) {
  EXPECT_THAT(harmfulIn("static void bind(char *name) { names[count++] = name; }\n"
                        "void define(char *name) { bind(name); }\n"
                        "void serve(int port) { listen(port, 1); }\n"),
              ElementsAre("serve"));
}

} // namespace
} // namespace yf::components
