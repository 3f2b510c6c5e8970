# Defines Arb::Arb: FLINT 3, which contains Arb, or FLINT 2 with a separate Arb.
# An installed sdckit prefers the copies it was compiled with, since versions differ in their ABI.
set(Arb_folders)
include("${CMAKE_CURRENT_LIST_DIR}/ArbFolders.cmake" OPTIONAL)
find_path(FLINT_INCLUDE_DIR flint/flint.h HINTS ${Arb_folders})
find_library(FLINT_LIBRARY flint HINTS ${Arb_folders})
find_library(MPFR_LIBRARY mpfr HINTS ${Arb_folders})
find_library(GMP_LIBRARY gmp HINTS ${Arb_folders})
if(EXISTS "${FLINT_INCLUDE_DIR}/flint/arb.h")
  set(ARB_INCLUDE_DIR "${FLINT_INCLUDE_DIR}")
  set(ARB_LIBRARY "${FLINT_LIBRARY}")
else()
  find_path(ARB_INCLUDE_DIR arb.h HINTS ${Arb_folders})
  find_library(ARB_LIBRARY NAMES flint-arb arb HINTS ${Arb_folders})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb
  REQUIRED_VARS ARB_LIBRARY ARB_INCLUDE_DIR FLINT_LIBRARY FLINT_INCLUDE_DIR MPFR_LIBRARY GMP_LIBRARY)

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Arb INTERFACE IMPORTED)
  target_include_directories(Arb::Arb INTERFACE "${ARB_INCLUDE_DIR}" "${FLINT_INCLUDE_DIR}")
  target_link_libraries(Arb::Arb INTERFACE
    "${ARB_LIBRARY}" "${FLINT_LIBRARY}" "${MPFR_LIBRARY}" "${GMP_LIBRARY}")
endif()
