# Looks for what the library and the program need, and lists in `missing` what is absent or too old.
set(missing)
foreach(need OpenMP Arb BoostHeaders=1.74 CeresHeaders Eigen3=3.4 NLopt fmt=9 nlohmann_json=3.10 CLI11=2)
  string(REPLACE "=" ";" oldest "${need}")
  list(POP_FRONT oldest package)
  # With a version, find_package would refuse a later major release, such as Eigen 5.
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND OR (oldest AND ${package}_VERSION VERSION_LESS oldest))
    list(APPEND missing ${package})
  endif()
endforeach()
if(SDCKIT_PORTABLE)
  list(REMOVE_ITEM missing OpenMP)
endif()
