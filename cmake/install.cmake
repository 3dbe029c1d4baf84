# The install rules. No installed file holds the prefix, so it can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(FILES include/modsdp.h include/modsdp.hpp TYPE INCLUDE)
install(FILES "${stage}/${static_name}" TYPE LIB)
if(WIN32)
  install(PROGRAMS "${stage}/${shared_name}" TYPE BIN)
  install(FILES "${stage}/${import_name}" TYPE LIB)
else()
  install(FILES "${stage}/${shared_name}" "${stage}/${soname}" "${stage}/${link_name}" TYPE LIB)
endif()
if(MODSDP_COMMAND)
  install(PROGRAMS "${stage}/${command_name}" TYPE BIN)
endif()
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/modsdp")

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/modsdp")
configure_package_config_file(cmake/modsdp-config.cmake.in modsdp-config.cmake
  INSTALL_DESTINATION "${package_dir}"
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(modsdp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  "${PROJECT_BINARY_DIR}/modsdp-config.cmake"
  "${PROJECT_BINARY_DIR}/modsdp-config-version.cmake"
  "${PROJECT_BINARY_DIR}/modsdp-targets.cmake"
  DESTINATION "${package_dir}")

file(RELATIVE_PATH libdir_to_includedir
  "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN static_dependencies " " private_libraries)
configure_file(cmake/modsdp.pc.in modsdp.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/modsdp.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
