# What `make install` and `make dist` lay out. The folders are fixed, since the parts find each other by relative
# paths, and no installed file names the prefix. The Makefile's uninstall target mirrors this list.

set(here "${CMAKE_CURRENT_LIST_DIR}")
set(made "${PROJECT_BINARY_DIR}/packaging")
set(licences share/licenses/realdim)

install(PROGRAMS "${BUILD}/bin/realdim" "${BUILD}/bin/realdim-check" DESTINATION bin)
install(PROGRAMS "${BUILD}/bin/realdim-worker" DESTINATION libexec/realdim)
install(FILES "${BUILD}/lib/${SONAME}" "${BUILD}/lib/librealdim.so" DESTINATION lib)
install(FILES cbind/realdim.h DESTINATION include)
foreach(library IN LISTS ENGINE_LIBRARIES)
  cmake_path(GET library FILENAME soname)
  file(REAL_PATH "${library}" library)
  install(FILES "${library}" DESTINATION lib/realdim RENAME "${soname}")
endforeach()

include(CMakePackageConfigHelpers)
configure_file("${here}/realdim.pc.in" "${made}/realdim.pc" @ONLY)
configure_file("${here}/realdim-config.cmake.in" "${made}/realdim-config.cmake" @ONLY)
write_basic_package_version_file("${made}/realdim-config-version.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES "${made}/realdim.pc" DESTINATION lib/pkgconfig)
install(FILES "${made}/realdim-config.cmake" "${made}/realdim-config-version.cmake" DESTINATION lib/cmake/realdim)

add_custom_command(OUTPUT "${made}/realdim" "${made}/_realdim" "${made}/realdim.fish" "${made}/go-modules.txt"
  COMMAND "${BUILD}/bin/realdim" --completion bash > "${made}/realdim"
  COMMAND "${BUILD}/bin/realdim" --completion zsh > "${made}/_realdim"
  COMMAND "${BUILD}/bin/realdim" --completion fish > "${made}/realdim.fish"
  COMMAND "${here}/go-licences.sh" "${GO}" > "${made}/go-modules.txt"
  DEPENDS "${BUILD}/bin/realdim" WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Writing the completions and licences" VERBATIM)
add_custom_target(extras ALL DEPENDS "${made}/realdim")
add_dependencies(extras programs)
install(FILES "${made}/realdim" DESTINATION share/bash-completion/completions)
install(FILES "${made}/_realdim" DESTINATION share/zsh/site-functions)
install(FILES "${made}/realdim.fish" DESTINATION share/fish/vendor_completions.d)
install(FILES cmd/realdim/realdim.1 cmd/realdim-check/realdim-check.1 DESTINATION share/man/man1)
install(DIRECTORY docs cbind/examples DESTINATION share/doc/realdim PATTERN go.work* EXCLUDE)

install(FILES LICENSE "${made}/go-modules.txt" third_party/NOTICE DESTINATION ${licences})
install(FILES /usr/share/common-licenses/LGPL-3 DESTINATION ${licences} OPTIONAL)
foreach(engine flint msolve)
  if(${engine}_COPYRIGHT)
    install(FILES "${${engine}_COPYRIGHT}" DESTINATION ${licences} RENAME ${engine}.txt)
  endif()
endforeach()

set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/dist")
set(CPACK_PACKAGE_FILE_NAME "realdim-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_CONTACT "The realdim project")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A command, and a library for C, C++ and Python, with private copies of msolve and FLINT.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS "${ENGINES}/lib")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libgmp-dev)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${here}/triggers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
