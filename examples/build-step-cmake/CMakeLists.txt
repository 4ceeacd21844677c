cmake_minimum_required(VERSION 3.20)
project(Clock C)

find_package(BISON REQUIRED)
find_package(FLEX REQUIRED)
find_package(YaccFill QUIET)

if(YaccFill_FOUND)
  yacc_fill_target(Clock parser.y ${CMAKE_CURRENT_BINARY_DIR}/parser.y
                   EXAMPLES examples.txt SOURCES lexer.l OPTIONS --strict
                   TARGET clock LOCK parser.lock.y)
  set(grammar ${YACC_FILL_Clock_OUTPUT})
else()
  # The lock is the completed grammar, so it builds without the tool.
  set(grammar parser.lock.y)
endif()
bison_target(Clock ${grammar} ${CMAKE_CURRENT_BINARY_DIR}/parser.tab.c
             DEFINES_FILE ${CMAKE_CURRENT_BINARY_DIR}/parser.tab.h)
flex_target(Lexer lexer.l ${CMAKE_CURRENT_BINARY_DIR}/lexer.c)
add_flex_bison_dependency(Lexer Clock)

add_executable(clock ${BISON_Clock_OUTPUTS} ${FLEX_Lexer_OUTPUTS})
target_include_directories(clock PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
