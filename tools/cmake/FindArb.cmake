# Defines Arb::Arb: FLINT 3, which contains Arb, or FLINT 2 with a separate Arb. Versions differ in
# their ABI, so FLINT's headers choose a prefix, and its library must come from the same one.

# An installed sdckit prefers the copies that it was compiled with.
set(Arb_folders)
include("${CMAKE_CURRENT_LIST_DIR}/ArbFolders.cmake" OPTIONAL)
find_path(FLINT_INCLUDE_DIR flint/flint.h PATHS ${Arb_folders} NO_DEFAULT_PATH)

# find_package looks beside each folder of the PATH, and so takes fmt or NLopt from an active conda
# environment. The compiler then sees that environment's FLINT first, so it must be the one found.
file(TO_CMAKE_PATH "$ENV{PATH}" Arb_beside_path)
list(FILTER Arb_beside_path INCLUDE REGEX "./bin$")
list(TRANSFORM Arb_beside_path REPLACE "/bin$" "/include")
find_path(FLINT_INCLUDE_DIR flint/flint.h HINTS ${Arb_beside_path})

if(FLINT_INCLUDE_DIR)
  get_filename_component(Arb_prefix "${FLINT_INCLUDE_DIR}" DIRECTORY)
  list(APPEND Arb_folders "${Arb_prefix}/lib/${CMAKE_LIBRARY_ARCHITECTURE}" "${Arb_prefix}/lib64" "${Arb_prefix}/lib")
  # Where headers and libraries have no common prefix, the user names the folder.
  set(Arb_here PATHS ${Arb_folders} ${CMAKE_LIBRARY_PATH} ENV CMAKE_LIBRARY_PATH NO_DEFAULT_PATH)
  find_library(FLINT_LIBRARY flint ${Arb_here})
  if(EXISTS "${FLINT_INCLUDE_DIR}/flint/arb.h")
    set(ARB_INCLUDE_DIR "${FLINT_INCLUDE_DIR}")
    set(ARB_LIBRARY "${FLINT_LIBRARY}")
  else()
    find_path(ARB_INCLUDE_DIR arb.h PATHS "${FLINT_INCLUDE_DIR}" ${Arb_folders} NO_DEFAULT_PATH)
    find_library(ARB_LIBRARY NAMES flint-arb arb ${Arb_here})
  endif()
  find_library(MPFR_LIBRARY mpfr ${Arb_here})
  find_library(GMP_LIBRARY gmp ${Arb_here})
  # On a cluster each of these is a module with a prefix of its own.
  if(NOT ARB_INCLUDE_DIR)
    find_path(ARB_INCLUDE_DIR arb.h)
    find_library(ARB_LIBRARY NAMES flint-arb arb)
  endif()
  find_library(MPFR_LIBRARY mpfr)
  find_library(GMP_LIBRARY gmp)
  find_path(MPFR_INCLUDE_DIR mpfr.h HINTS "${FLINT_INCLUDE_DIR}")
  find_path(GMP_INCLUDE_DIR gmp.h HINTS "${FLINT_INCLUDE_DIR}" PATH_SUFFIXES "${CMAKE_LIBRARY_ARCHITECTURE}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb REQUIRED_VARS FLINT_LIBRARY FLINT_INCLUDE_DIR
  ARB_LIBRARY ARB_INCLUDE_DIR MPFR_LIBRARY MPFR_INCLUDE_DIR GMP_LIBRARY GMP_INCLUDE_DIR)

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Arb INTERFACE IMPORTED)
  target_include_directories(Arb::Arb INTERFACE
    "${ARB_INCLUDE_DIR}" "${FLINT_INCLUDE_DIR}" "${MPFR_INCLUDE_DIR}" "${GMP_INCLUDE_DIR}")
  target_link_libraries(Arb::Arb INTERFACE
    "${ARB_LIBRARY}" "${FLINT_LIBRARY}" "${MPFR_LIBRARY}" "${GMP_LIBRARY}")
endif()
