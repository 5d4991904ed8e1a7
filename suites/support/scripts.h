/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The module sheets' inits as scripts, without their AF, and scripts that fill each glass. */
#ifndef PP_SUITES_SUPPORT_SCRIPTS_H
#define PP_SUITES_SUPPORT_SCRIPTS_H

#define INIT_27                                                                                    \
    " AE B3[91] CA[3F] A2[00] AB[01] A0[16 11] C7[0F] C1[9F] B1[F2] BB[1F] B4[A0 FD] BE[04] A6 "
#define INIT_55                                                                                    \
    " FD[12] AE B3[91] CA[3F] A2[00] A1[00] A0[14 11] B5[00] AB[01] B4[A0 FD] C1[9F] C7[0F] B9 "   \
    "B1[E2] D1[A2 20] BB[1F] B6[08] BE[07] A6 A9 "
#define INIT_15                                                                                    \
    " FD[12] FD[B1] AE B3[F1] CA[7F] A2[00] A1[00] A0[74] B5[00] AB[01] B4[A0 B5 55] C1[8A 51 "    \
    "8A] C7[0F] B9 B1[32] BB[07] B2[A4 00 00] B6[01] BE[07] A6 "
#define LCD_BASICS " 48[64] A0 C8 44[00] AB 26 81[15] 56 64 "
#define LCD_POWER " 2C 66 2E 2F F3[00] 96 "
#define INIT_LCD LCD_BASICS "40[00]" LCD_POWER

#define FILL_1322(byte) " 15[1C 5B] 75[00 3F] 5C [" byte "*8192] "
#define FILL_15(byte) " 15[00 7F] 75[00 7F] 5C [" byte "*32768] "
#define LCD_PAGE(page, bytes) " B" page "[10 00] [" bytes "] "
/* clang-format off */
#define LCD_PAGES(bytes) \
    LCD_PAGE("0", bytes) LCD_PAGE("1", bytes) LCD_PAGE("2", bytes) LCD_PAGE("3", bytes) \
    LCD_PAGE("4", bytes) LCD_PAGE("5", bytes) LCD_PAGE("6", bytes) LCD_PAGE("7", bytes) \
    LCD_PAGE("8", bytes) LCD_PAGE("9", bytes) LCD_PAGE("A", bytes) LCD_PAGE("B", bytes) \
    LCD_PAGE("C", bytes)
/* clang-format on */

#endif
