# What `cmake --install` and CPack ship. The folders are fixed relative to the prefix, because the
# tool and its CMake package find each other and the data by relative paths.
install(TARGETS yacc-fill DESTINATION bin)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/bison-skeletons ${PROJECT_SOURCE_DIR}/runtime
        DESTINATION share/yacc-fill)
install(FILES ${PROJECT_SOURCE_DIR}/docs/yacc-fill.1 DESTINATION share/man/man1)
install(FILES ${PROJECT_SOURCE_DIR}/tool/driver/yacc-fill.bash
        DESTINATION share/bash-completion/completions RENAME yacc-fill)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/yacc-fill)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples
        DESTINATION share/doc/yacc-fill PATTERN "*.filled.*" EXCLUDE PATTERN "*.1" EXCLUDE)

# The build tree gets the package too, at the same place, so it can serve as a prefix.
set(package_dir lib/cmake/YaccFill)
foreach(file YaccFillConfig.cmake fill-step.sh)
  configure_file(${file} ${PROJECT_BINARY_DIR}/${package_dir}/${file} COPYONLY)
endforeach()
include(CMakePackageConfigHelpers)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/${package_dir}/YaccFillConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(DIRECTORY ${PROJECT_BINARY_DIR}/${package_dir}/ DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME yacc-fill)
set(CPACK_PACKAGE_CONTACT "The yacc-fill project")
set(CPACK_PACKAGE_DESCRIPTION "Writes and mends the C or C++ actions of a Bison grammar from
examples of its output. It also adds syntax, checks a change against an
earlier version, audits a grammar's tests, and serves as a build step.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# dpkg-shlibdeps finds the libraries. It cannot see the programs that the tool starts, nor the
# headers such as stddef.h that libclang reads.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "bison (>= 2:3.7), flex, cvc5, gcc, libc6-dev, libclang-common-${LLVM_VERSION_MAJOR}-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, make")
include(CPack)
