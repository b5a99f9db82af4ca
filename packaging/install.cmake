# What `cmake --install` and CPack put on a machine.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS blindfit)
install(TARGETS blindfit_shared EXPORT blindfit INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/blindfit TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/blindfit)
install(EXPORT blindfit NAMESPACE blindfit:: FILE blindfitConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(blindfitConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/blindfitConfigVersion.cmake DESTINATION ${package_folder})

install(FILES README.md CHANGELOG.md SECURITY.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples deploy proto include TYPE DOC PATTERN __pycache__ EXCLUDE)

install(FILES packaging/blindfit.service DESTINATION lib/systemd/system)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The blindfit authors")
set(CPACK_PACKAGE_DESCRIPTION "Replays an event log on a Petri net under homomorphic encryption, so that the
owner of the log learns how well each case fits, and neither party shows the
other its input.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS passwd)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA packaging/debian/*)
include(CPack)
