include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fairgrid)

install(TARGETS fairgrid)
set_target_properties(fairgrid PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
foreach(layer solvers algorithms io engine)
  set_target_properties(fairgrid_${layer} PROPERTIES EXPORT_NAME ${layer})
  install(TARGETS fairgrid_${layer} EXPORT fairgrid-${layer}
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${CMAKE_INSTALL_INCLUDEDIR}/fairgrid)
  install(EXPORT fairgrid-${layer} NAMESPACE fairgrid:: DESTINATION ${config_dir})
endforeach()

# Whatever is installed is a promise to keep, so these are few.
file(GLOB public_headers RELATIVE ${PROJECT_SOURCE_DIR} algorithms/*/instance.hpp)
list(APPEND public_headers engine/program.hpp algorithms/problems.hpp)
foreach(name budget errors forms instance_function parameter problem random solve verdict)
  list(APPEND public_headers algorithms/core/${name}.hpp)
endforeach()
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fairgrid/${folder})
endforeach()

write_basic_package_version_file(fairgrid-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES engine/package/fairgrid-config.cmake ${PROJECT_BINARY_DIR}/fairgrid-config-version.cmake
        DESTINATION ${config_dir})
install(DIRECTORY jobs slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/fairgrid USE_SOURCE_PERMISSIONS
        REGEX "/(quickstart\\.sh|setup\\.sh|unpack\\.sh|spack\\.yaml|packages\\.txt|results|build|__pycache__)$" EXCLUDE)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES engine/package/completion.bash RENAME fairgrid
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "fairgrid maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, python3-h5py, python3-pandas")
# What find_package(fairgrid) needs: the build's own packages, from the one list.
file(STRINGS jobs/packages.txt suggested REGEX "^build .*-dev")
list(TRANSFORM suggested REPLACE "^build +([^ ]+).*" "\\1")
list(JOIN suggested ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)
include(CPack)
