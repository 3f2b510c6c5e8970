# What `cmake --install` and `cpack` deliver.
include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/sdckit")
set(header_folder "${CMAKE_INSTALL_INCLUDEDIR}/sdckit")

install(TARGETS sdckit_sweep sdckit_tables EXPORT sdckitTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY lib/sdckit/sweep tables/sdckit/ DESTINATION "${header_folder}")
install(DIRECTORY tables/ DESTINATION "${CMAKE_INSTALL_DATADIR}/sdckit/tables" PATTERN sdckit EXCLUDE)
install(FILES README.md LICENSE CITATION.cff TYPE DOC)
install(FILES LICENSE RENAME copyright TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(TARGET sdckit)
  install(TARGETS sdckit_program EXPORT sdckitTargets)
  install(TARGETS sdckit EXPORT sdckitLibraryTargets)
  install(EXPORT sdckitLibraryTargets NAMESPACE sdckit:: DESTINATION "${package_folder}")
  file(GLOB public_headers CONFIGURE_DEPENDS lib/sdckit/*.hpp)
  install(FILES ${public_headers} DESTINATION "${header_folder}")
  install(FILES tools/completion.bash RENAME sdckit
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  install(DIRECTORY "${PROJECT_BINARY_DIR}/licenses" TYPE DOC)
  if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT sdckit.1 COMMAND sdckit_program --man > sdckit.1 DEPENDS sdckit_program)
    add_custom_target(sdckit_man ALL DEPENDS sdckit.1)
    install(FILES "${PROJECT_BINARY_DIR}/sdckit.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  endif()
endif()
include(PkgConfig)

install(EXPORT sdckitTargets NAMESPACE sdckit:: DESTINATION "${package_folder}")
# A program written against one release works with every later one.
write_basic_package_version_file(sdckitConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES tools/cmake/sdckitConfig.cmake tools/cmake/sdckitGenerate.cmake tools/cmake/FindArb.cmake
  "${PROJECT_BINARY_DIR}/sdckitConfigVersion.cmake" DESTINATION "${package_folder}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The sdckit developers")
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A program, a C++ library, coefficient tables and a header-only sweeper\nfor parallel spectral deferred corrections.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # The program and the header-only targets run without these; pictures and sdckit::sdckit do not.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, libeigen3-dev, \
libflint-arb-dev | libflint-dev (>= 3), libmpfr-dev, libnlopt-dev, libfmt-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libboost-dev, bash-completion")
  include(CPack)
endif()
