# SPDX-License-Identifier: GPL-3.0-or-later
# What `cmake --install` adds to the programs, and the Debian package.
include(CMakePackageConfigHelpers)

install(EXPORT panelproof NAMESPACE panelproof:: FILE panelproof-config.cmake
        DESTINATION lib/cmake/panelproof)
write_basic_package_version_file(panelproof-config-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/panelproof.pc.in panelproof.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/panelproof-config-version.cmake DESTINATION lib/cmake/panelproof)
install(FILES ${PROJECT_BINARY_DIR}/panelproof.pc DESTINATION lib/pkgconfig)

# Both come from the program's own --help, so they cannot disagree with it.
set(from_help panelproof.1 panelproof.bash)
add_custom_command(OUTPUT ${from_help}
                   COMMAND ${PP_PYTHON} ${PROJECT_SOURCE_DIR}/cmake/from_help.py
                           $<TARGET_FILE:panelproof> ${from_help}
                   DEPENDS panelproof cmake/from_help.py VERBATIM)
add_custom_target(manual ALL DEPENDS ${from_help})
install(FILES ${PROJECT_BINARY_DIR}/panelproof.1 DESTINATION share/man/man1)
install(FILES ${PROJECT_BINARY_DIR}/panelproof.bash RENAME panelproof
        DESTINATION share/bash-completion/completions)
install(FILES cmake/panelproof.zsh RENAME _panelproof DESTINATION share/zsh/vendor-completions)

install(DIRECTORY docs drivers DESTINATION share/doc/panelproof)
install(FILES README.md DESTINATION share/doc/panelproof)
install(FILES LICENSE RENAME copyright DESTINATION share/doc/panelproof)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The panelproof authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/lib)
set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS sigrok-firmware-fx2lafw)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pulseview, sigrok-cli, slurm-client")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/triggers)
include(CPack)
