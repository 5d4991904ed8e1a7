# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
project(display_suite C)

find_package(panelproof 1 REQUIRED)
add_executable(suite suite.c)
target_link_libraries(suite PRIVATE panelproof::panelproof criterion)
