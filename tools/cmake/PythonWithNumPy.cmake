# Sets `python`, unless it is set. The first python3 on the path may not be the one that has NumPy.
foreach(candidate python3 /usr/bin/python3)
  if(NOT python)
    execute_process(COMMAND ${candidate} -c "import numpy, sys; print(sys.executable, end='')"
      OUTPUT_VARIABLE python ERROR_QUIET)
  endif()
endforeach()
