# The Makefile is the front door; docs/internals/building.md describes both.
cmake_minimum_required(VERSION 3.25)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_BINARY_DIR)
  message(FATAL_ERROR "This would overwrite the Makefile. Run make, or cmake -B build/cmake.")
endif()
file(STRINGS cbind/realdim.h version REGEX "^#define REALDIM_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(realdim VERSION ${version} LANGUAGES C
  DESCRIPTION "Dimension of the set of real solutions of a polynomial system")

option(REALDIM_TUNED_FLINT "Build FLINT from its pinned source, tuned for this processor" OFF)
set(REALDIM_MIRROR "" CACHE STRING "Debian mirror for the pinned engines; by default the one that apt uses")

# The cgo lines name build/engines, so everything goes under build/, wherever CMake keeps its own files.
set(BUILD "${PROJECT_SOURCE_DIR}/build")
include(third_party/engines.cmake)

find_program(GO go)
if(NOT EXISTS "${GO}")
  message(FATAL_ERROR "Go was not found. Put it on PATH, or run make GO=/path/to/go.")
endif()

# Go runs only when a file changes, comes or goes, so that `sudo make install` after `make` compiles nothing.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS cbind/* cmd/* flint/* msolveglue/* pipeline/*)
list(FILTER sources EXCLUDE REGEX "_test\\.go$|/testdata/[^;]*$|/cbind/examples/|/\\.[^/]*$")
file(CONFIGURE OUTPUT sources.txt CONTENT "${sources}" @ONLY)
list(APPEND sources go.mod go.sum "${PROJECT_BINARY_DIR}/sources.txt" "${GO}")
set(go_build "${CMAKE_COMMAND}" -E env CGO_ENABLED=1 "${GO}" build -trimpath -buildvcs=false -tags relocatable)

# The worker finds the engines from build/bin and from PREFIX/libexec/realdim. DT_RPATH, unlike DT_RUNPATH,
# also serves msolve's own need of FLINT, and wins over a FLINT on the caller's LD_LIBRARY_PATH.
set(rpath "-Wl,--disable-new-dtags,-rpath,$ORIGIN/../engines/lib:$ORIGIN/../../lib/realdim")
set(programs "${BUILD}/bin/realdim" "${BUILD}/bin/realdim-worker" "${BUILD}/bin/realdim-bench" "${BUILD}/bin/realdim-check")
if(CMAKE_HOST_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_HOST_SYSTEM_PROCESSOR STREQUAL "x86_64")
  set(entry "-ldflags=./cmd/realdim=-w -E realdim_start") # see cmd/realdim/start_linux_amd64.s
endif()
add_custom_command(OUTPUT ${programs}
  COMMAND ${go_build} "-ldflags=-w -extldflags=${rpath}" ${entry} -o "${BUILD}/bin/" ./cmd/...
  DEPENDS ${sources} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMENT "Building the programs" VERBATIM)
add_custom_target(programs ALL DEPENDS ${programs})

set(SONAME librealdim.so.0)
add_custom_command(OUTPUT "${BUILD}/lib/${SONAME}" "${BUILD}/lib/librealdim.so"
  # Go writes a header of its own beside its output, which is why that is not build/lib.
  COMMAND ${go_build} -buildmode=c-shared -o "${PROJECT_BINARY_DIR}/librealdim.so"
    "-ldflags=-w '-extldflags=-Wl,-soname,${SONAME} \"-Wl,--version-script,${PROJECT_SOURCE_DIR}/cbind/realdim.map\"'"
    ./cbind
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${BUILD}/lib"
  COMMAND "${CMAKE_COMMAND}" -E copy "${PROJECT_BINARY_DIR}/librealdim.so" "${BUILD}/lib/${SONAME}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${SONAME} "${BUILD}/lib/librealdim.so"
  DEPENDS ${sources} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMENT "Building the library" VERBATIM)
add_custom_target(library ALL DEPENDS "${BUILD}/lib/${SONAME}" "${BUILD}/lib/librealdim.so")

include(cbind/packaging/install.cmake)
