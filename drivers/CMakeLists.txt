# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.20)
project(panelproof_drivers C)

add_library(pp_drivers STATIC pp_bus.c pp_ssd1322.c pp_ssd1351.c pp_st7528.c)
set_target_properties(pp_drivers PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(pp_drivers PRIVATE -ffreestanding)
target_include_directories(pp_drivers PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
