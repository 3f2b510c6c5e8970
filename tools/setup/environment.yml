# The dependencies of sdckit. tools/run and tools/test read this list, and `conda env create` takes
# it whole. Each comment gives the part that needs the package, how CMakeLists.txt beside this file
# looks for it, and its names in Debian. The build itself fetches the `header`, with ceres-header.
name: sdckit
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler      # build     compiler               g++
  - cmake             # build     program:cmake          cmake
  - ninja             # build     program:ninja,make     ninja-build
  - libflint          # build     package:Arb            libflint-dev libflint-arb-dev libmpfr-dev libgmp-dev
  - libboost-headers  # build     package:BoostHeaders   libboost-dev
  - eigen             # build     package:Eigen3         libeigen3-dev
  - icu               # build     package:ICU            libicu-dev
  - nlopt             # build     package:NLopt          libnlopt-dev libnlopt-cxx-dev
  - fmt               # build     package:fmt            libfmt-dev
  - nlohmann_json     # build     package:nlohmann_json  nlohmann-json3-dev
  - cli11             # build     package:CLI11          libcli11-dev
  - ceres-solver      # header
  - gnuplot           # pictures  program:gnuplot        gnuplot-nox
  - python            # python    python                 python3 python3-dev
  - numpy             # python    module:numpy           python3-numpy
  - pybind11          # python    package:pybind11       pybind11-dev
  - doctest           # test      package:doctest        doctest-dev
  - rapidcheck        # test      package:rapidcheck     librapidcheck-dev
  - matplotlib-base   # test      module:matplotlib      python3-matplotlib
  - pip               # test      module:ensurepip       python3-venv
  - ninja             # test      program:ninja          ninja-build
  - fortran-compiler  # test      program:gfortran       gfortran
  - git               # test      program:git            git
  - pkg-config        # test      program:pkg-config     pkg-config
