# sdckit_generate(TARGET <target> OUTPUT <file> ARGS <option>... [DEPENDS <file>...])
#
# Runs `sdckit coeffs <option>... -o <file>` during the build, adds the file to the target's sources,
# and puts its folder on the target's include path. Files in ARGS and DEPENDS are relative to the
# current source folder. Call it in the folder that creates the target.
function(sdckit_generate)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "TARGET;OUTPUT" "ARGS;DEPENDS")
  if(NOT TARGET "${arg_TARGET}" OR NOT arg_OUTPUT OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "Usage: sdckit_generate(TARGET <existing target> OUTPUT <file> "
      "ARGS <option>... [DEPENDS <file>...])")
  endif()
  if(NOT TARGET sdckit::program)
    message(FATAL_ERROR "sdckit_generate needs the sdckit program, but this sdckit has headers only")
  endif()
  set(root "${CMAKE_CURRENT_BINARY_DIR}/sdckit_generated/${arg_TARGET}")
  get_filename_component(output "${arg_OUTPUT}" ABSOLUTE BASE_DIR "${root}")
  get_filename_component(folder "${output}" DIRECTORY)
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND sdckit::program coeffs ${arg_ARGS} -o "${output}"
    DEPENDS sdckit::program ${arg_DEPENDS}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    VERBATIM)
  target_sources(${arg_TARGET} PRIVATE "${output}")
  target_include_directories(${arg_TARGET} PUBLIC "$<BUILD_INTERFACE:${root}>" "$<BUILD_INTERFACE:${folder}>")
endfunction()
