# Sets `python`, unless it is set. The first python3 on the path may not be the one that has NumPy.
# The choice is kept, since a later run of CMake may have another path.
foreach(candidate "${SDCKIT_CHOSEN_PYTHON}" python3 /usr/bin/python3)
  if(candidate AND NOT python)
    execute_process(COMMAND "${candidate}" -c "import numpy, sys; print(sys.executable, end='')"
      OUTPUT_VARIABLE python ERROR_QUIET)
    set(SDCKIT_CHOSEN_PYTHON "${python}" CACHE INTERNAL "")
  endif()
endforeach()
