# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
project(panelproof VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Proves that a display is driven as its datasheet demands")

option(PP_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(PP_FUZZ "Build the libFuzzer targets; needs clang and PP_SANITIZE" OFF)
option(PP_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/settings.cmake)

add_subdirectory(drivers)
add_subdirectory(decoders)
add_subdirectory(reports)
add_subdirectory(harness)
add_subdirectory(fixtures)
add_subdirectory(suites)

include(cmake/package.cmake)
