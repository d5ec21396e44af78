# What fairgrid needs to build, for a system that is not Debian. docs/building.md has the steps.
spack:
  specs:
  - "cmake@3.22:"
  - ninja
  - pkgconf
  - mpi
  - "hdf5@1.10.3:"
  - "libdeflate@1.18:"
  - re2
  - libarchive
  - expat
  - zlib
  - "fmt@8:"
  - "cli11@2.1:"
  - "tomlplusplus@3.3:"
  - "nlohmann-json@3.11:"
  - "xxhash@0.8:"
  - "highway@1:"
  - "cbc@2.10:"
  - "boost@1.74:"
  - gnuplot +cairo
  view: true
  concretizer:
    unify: true
