# yacc_fill_target(<name> <input> <output> EXAMPLES <file or directory>...
#                  [SOURCES <file>...] [DEPENDS <file>...] [OPTIONS <option>...]
#                  [TARGET <target>] [LOCK <file>])
#
# Fills the holes of <input> at build time, compiling as <target> does. Sets YACC_FILL_<name>_OUTPUT,
# and adds the target <name>_fill. With a lock, the build takes the code from that file and never
# searches, and the target <name>-refill brings the file up to date. A relative <output> is in the
# current binary directory; other relative paths are in the current source directory.

if(CMAKE_VERSION VERSION_LESS 3.20)
  set(YaccFill_FOUND FALSE)
  set(YaccFill_NOT_FOUND_MESSAGE "YaccFill needs CMake 3.20 or later")
  return()
endif()
cmake_policy(VERSION 3.20)

get_filename_component(YACC_FILL_EXECUTABLE "${CMAKE_CURRENT_LIST_DIR}/../../../bin/yacc-fill"
                       ABSOLUTE)
if(NOT TARGET YaccFill::yacc-fill)
  add_executable(YaccFill::yacc-fill IMPORTED GLOBAL)
  set_target_properties(YaccFill::yacc-fill PROPERTIES IMPORTED_LOCATION "${YACC_FILL_EXECUTABLE}")
endif()

# The files that match the pattern. The build notices when one is added or removed.
function(_yacc_fill_glob variable directory pattern)
  string(REGEX REPLACE "([][*?])" "[\\1]" directory "${directory}")
  file(GLOB files LIST_DIRECTORIES false CONFIGURE_DEPENDS "${directory}/${pattern}")
  set(${variable} "${files}" PARENT_SCOPE)
endfunction()

# The absolute paths of these files, and of the files in these directories.
function(_yacc_fill_files variable)
  set(all "")
  foreach(path IN LISTS ARGN)
    get_filename_component(path "${path}" ABSOLUTE)
    if(IS_DIRECTORY "${path}")
      _yacc_fill_glob(path "${path}" "*")
    endif()
    list(APPEND all ${path})
  endforeach()
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()

# The Flex file that the tool takes when none is named, if there is one.
function(_yacc_fill_default_lexer variable grammar)
  cmake_path(GET grammar PARENT_PATH directory)
  cmake_path(GET grammar STEM LAST_ONLY stem)
  _yacc_fill_glob(lexers "${directory}" "*.l*")
  list(FILTER lexers INCLUDE REGEX "\\.(l|ll|lex|lpp|lxx)$")
  list(LENGTH lexers count)
  set(${variable} "" PARENT_SCOPE)
  foreach(lexer IN LISTS lexers)
    cmake_path(GET lexer STEM LAST_ONLY lexer_stem)
    if(count EQUAL 1 OR lexer_stem STREQUAL stem)
      set(${variable} "${lexer}" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

# The language in which a grammar is compiled, of those that the project has enabled.
function(_yacc_fill_language variable grammar)
  set(directive "")
  if(EXISTS "${grammar}")
    file(STRINGS "${grammar}" directive REGEX "^%(language.*[Cc]\\+\\+|skeleton.*\\.cc)")
  endif()
  set(${variable} C PARENT_SCOPE)
  if(CMAKE_CXX_COMPILER_LOADED AND (directive OR NOT CMAKE_C_COMPILER_LOADED
                                    OR grammar MATCHES "\\.y(y|pp|xx|\\+\\+)$"))
    set(${variable} CXX PARENT_SCOPE)
  endif()
endfunction()

# Has the target's flags written to a file, one on each line, whose path goes into the variable.
# Properties may depend on the language and the configuration, and each of those gets a file.
function(_yacc_fill_flags variable target language directory)
  set(of "TARGET_PROPERTY:${target}")
  set(standard "$<${of},${language}_STANDARD>")
  set(lines "SHELL:${CMAKE_${language}_FLAGS}")
  if(language STREQUAL CXX)
    foreach(year 20 23)
      list(APPEND lines "$<$<IN_LIST:cxx_std_${year},$<${of},COMPILE_FEATURES>>:-std=gnu++${year}>")
    endforeach()
    list(APPEND lines "$<$<BOOL:${standard}>:-std=gnu++${standard}>")
  else()
    list(APPEND lines "$<$<BOOL:${standard}>:-std=gnu$<IF:$<STREQUAL:${standard},23>,2x,${standard}>>")
  endif()
  list(APPEND lines "-I$<JOIN:$<${of},INCLUDE_DIRECTORIES>,\n-I>"
                    "-D$<JOIN:$<${of},COMPILE_DEFINITIONS>,\n-D>"
                    "$<JOIN:$<${of},COMPILE_OPTIONS>,\n>" "-Wno-error\n")
  list(JOIN lines "\n" text)
  file(GENERATE OUTPUT "${directory}/flags-$<COMPILE_LANGUAGE>-$<CONFIG>" CONTENT "${text}"
       TARGET ${target})
  set(${variable} "${directory}/flags-${language}-$<CONFIG>" PARENT_SCOPE)
endfunction()

function(yacc_fill_target name input output)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "TARGET;LOCK" "EXAMPLES;SOURCES;DEPENDS;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "yacc_fill_target(${name}): unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(arg_KEYWORDS_MISSING_VALUES MATCHES "TARGET|LOCK")
    message(FATAL_ERROR "yacc_fill_target(${name}): ${CMAKE_MATCH_0} needs a value")
  endif()
  if(NOT DEFINED arg_EXAMPLES AND NOT arg_OPTIONS MATCHES "--(oracle|against|test)")
    message(FATAL_ERROR "yacc_fill_target(${name}): EXAMPLES is missing")
  endif()
  get_filename_component(input "${input}" ABSOLUTE)
  get_filename_component(output "${output}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  get_filename_component(real_input "${input}" REALPATH)
  get_filename_component(real_output "${output}" REALPATH)
  if(real_input STREQUAL real_output)
    message(FATAL_ERROR "yacc_fill_target(${name}): the output would overwrite ${input}")
  endif()

  set(sources ${arg_SOURCES})
  list(FILTER sources EXCLUDE REGEX "\\.(h|hh|hpp|hxx)$")
  set(command "$<TARGET_FILE:YaccFill::yacc-fill>" "${input}" ${sources})
  foreach(examples IN LISTS arg_EXAMPLES)
    list(APPEND command -e "${examples}")
  endforeach()
  set(lexer "")
  if(NOT sources)
    _yacc_fill_default_lexer(lexer "${input}")
  endif()
  _yacc_fill_files(inputs "${input}" ${lexer} ${arg_EXAMPLES} ${arg_SOURCES} ${arg_DEPENDS})

  set(private "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.yacc-fill")
  set(step sh "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/fill-step.sh")
  set(flags "")
  if(DEFINED arg_TARGET)
    _yacc_fill_language(language "${input}")
    _yacc_fill_flags(flags ${arg_TARGET} ${language} "${private}")
    list(APPEND step -f "${flags}")
    if(CMAKE_C_COMPILER_LOADED AND NOT CMAKE_CROSSCOMPILING)
      list(PREPEND step env "CC=${CMAKE_C_COMPILER}")
    endif()
    if(CMAKE_CXX_COMPILER_LOADED AND NOT CMAKE_CROSSCOMPILING)
      list(PREPEND step env "CXX=${CMAKE_CXX_COMPILER}")
    endif()
  endif()
  list(APPEND command ${arg_OPTIONS})

  if(DEFINED arg_LOCK)
    get_filename_component(lock "${arg_LOCK}" ABSOLUTE)
    list(APPEND command --lock "${lock}")
    add_custom_target(${name}-refill
      COMMAND ${step} "${private}/refilled" "${private}/refilled" ${command}
      DEPENDS ${inputs} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
      COMMENT "[YACC-FILL][${name}] Bringing ${arg_LOCK} up to date" USES_TERMINAL VERBATIM)
    list(APPEND command --locked)
    list(APPEND step -r ${name}-refill)
    # The lock need not exist yet.
    cmake_path(GET lock PARENT_PATH directory)
    cmake_path(GET lock FILENAME lock)
    _yacc_fill_glob(lock "${directory}" "${lock}")
    list(APPEND inputs ${lock})
  endif()

  # No timestamp shows that a file was removed, or that an old one was moved in. This list does.
  file(CONFIGURE OUTPUT "${private}/inputs" CONTENT "@inputs@\n" @ONLY)

  # The result is always as new as the last fill, and the output only as its last change.
  cmake_path(GET input FILENAME grammar)
  set(result "${private}/${grammar}")
  add_custom_command(OUTPUT "${result}"
    COMMAND ${step} "${result}" "${output}" ${command} --generated
    DEPENDS ${inputs} ${flags} "${private}/inputs"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "[YACC-FILL][${name}] Filling ${grammar}"
    VERBATIM)
  set(publish COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${result}" "${output}"
              DEPENDS "${result}" VERBATIM)
  if(CMAKE_GENERATOR MATCHES "Ninja")
    add_custom_command(OUTPUT "${output}" ${publish})
    add_custom_target(${name}_fill DEPENDS "${output}")
  else()
    # Make would run a file's rule once for each target that uses it, and at the same time.
    # CMake instead has the users of a byproduct wait for the one target that makes it.
    add_custom_target(${name}_fill ${publish} BYPRODUCTS "${output}")
  endif()
  set(YACC_FILL_${name}_OUTPUT "${output}" PARENT_SCOPE)
endfunction()
