# What "cmake --install" and the Debian package hold.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Coppice)
install(TARGETS coppice coppice-cbc)
install(TARGETS Coppice EXPORT Coppice)
install(EXPORT Coppice NAMESPACE Coppice:: FILE CoppiceConfig.cmake DESTINATION ${package_folder})
# Later releases keep every function, so any newer version will do.
write_basic_package_version_file(CoppiceConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/CoppiceConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/coppice TYPE INCLUDE)

install(FILES ${PROJECT_BINARY_DIR}/cli/coppice.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/cli/coppice.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME coppice-cbc.1)
install(FILES ${PROJECT_BINARY_DIR}/cli/coppice.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME coppice)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/coppice)
install(DIRECTORY cluster configs docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/coppice
        USE_SOURCE_PERMISSIONS PATTERN "*.h5*" EXCLUDE PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME coppice)
set(CPACK_PACKAGE_CONTACT "The Coppice developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Integer programs, network reliability and parametric sweeps, on threads and MPI ranks,
with checkpoints from which any run can go on.")
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(REGEX REPLACE ".*\\.so\\." libflint CPACK_DEBIAN_PACKAGE_DEPENDS ${flint_of_version})  # it is not linked
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "slurm-client, python3-h5py")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
