# yacc_fill_target(<name> <input> <output> EXAMPLES <file or directory>...
#                  [SOURCES <file>...] [DEPENDS <file>...] [OPTIONS <option>...])
#
# Fills the holes of <input> at build time. Sets YACC_FILL_<name>_OUTPUT, and adds the target
# <name>_fill. A relative <output> is in the current binary directory; other relative paths are in
# the current source directory.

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

function(yacc_fill_target name input output)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "" "EXAMPLES;SOURCES;DEPENDS;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "yacc_fill_target(${name}): unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED arg_EXAMPLES AND NOT arg_OPTIONS MATCHES "--oracle")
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

  # No timestamp shows that a file was removed, or that an old one was moved in. This list does.
  set(private "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.yacc-fill")
  file(CONFIGURE OUTPUT "${private}/inputs" CONTENT "@inputs@\n" @ONLY)

  # The result is always as new as the last fill, and the output only as its last change.
  cmake_path(GET input FILENAME grammar)
  set(result "${private}/${grammar}")
  add_custom_command(OUTPUT "${result}"
    COMMAND sh "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/fill-step.sh" "${result}" "${output}"
            ${command} ${arg_OPTIONS}
    DEPENDS ${inputs} "${private}/inputs"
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
