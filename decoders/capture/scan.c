/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/scan.h"

#include <stdbool.h>

#include "decoders/base/bytes.h"

#define LOW_BITS UINT64_C(0x7F7F7F7F7F7F7F7F)
#define EVERY_BYTE UINT64_C(0x0101010101010101)

/* Gathers one bit from each byte: set where the byte is not zero. */
static uint64_t nonzero_bytes(uint64_t bytes)
{
    uint64_t flags = (((bytes & LOW_BITS) + LOW_BITS) | bytes) >> 7 & EVERY_BYTE;

    return flags * UINT64_C(0x0102040810204080) >> 56;
}

void pp_scan_portable(const uint8_t *samples, size_t unit, size_t groups,
                      const struct pp_scan_masks *masks, const struct pp_scan_planes *planes)
{
    for (size_t group = 0; group < groups; group++, samples += 64 * unit) {
        uint64_t before = pp_le(samples - unit, unit), clock = 0, data = 0, others = 0;

        if (!memcmp(samples, samples - unit, 64 * unit)) {
            clock = before & masks->clock ? UINT64_MAX : 0;
            data = before & masks->data ? UINT64_MAX : 0;
        } else if (unit == 1) {
            for (unsigned at = 0; at < 64; at += 8) {
                uint64_t eight = pp_le(samples + at, 8), moved = eight ^ pp_le(samples + at - 1, 8);

                clock |= nonzero_bytes(eight & masks->clock * EVERY_BYTE) << at;
                data |= nonzero_bytes(eight & masks->data * EVERY_BYTE) << at;
                others |= nonzero_bytes(moved & masks->others * EVERY_BYTE) << at;
            }
        } else {
            for (unsigned at = 0; at < 64; at++) {
                uint64_t sample = pp_le(samples + at * unit, unit);

                clock |= (uint64_t)((sample & masks->clock) != 0) << at;
                data |= (uint64_t)((sample & masks->data) != 0) << at;
                others |= (uint64_t)(((sample ^ before) & masks->others) != 0) << at;
                before = sample;
            }
        }
        planes->clock[group] = clock;
        planes->data[group] = data;
        planes->others[group] = others;
    }
}

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

AVX2 static inline __m256i zero_under(const uint8_t *at, size_t unit, uint64_t mask, bool changes)
{
    __m256i samples = _mm256_loadu_si256((const void *)at), zero = _mm256_setzero_si256();

    if (changes)
        samples = _mm256_xor_si256(samples, _mm256_loadu_si256((const void *)(at - unit)));
    if (unit == 1)
        return _mm256_cmpeq_epi8(_mm256_and_si256(samples, _mm256_set1_epi8((char)mask)), zero);
    return _mm256_cmpeq_epi16(_mm256_and_si256(samples, _mm256_set1_epi16((short)mask)), zero);
}

AVX2 static inline uint64_t half_plane(const uint8_t *at, size_t unit, uint64_t mask, bool changes)
{
    __m256i zeros = zero_under(at, unit, mask, changes);

    if (unit == 2)
        zeros = _mm256_permute4x64_epi64(
            _mm256_packs_epi16(zeros, zero_under(at + 32, unit, mask, changes)), 0xD8);
    return (uint32_t)~_mm256_movemask_epi8(zeros);
}

AVX2 static inline uint64_t plane(const uint8_t *at, size_t unit, uint64_t mask, bool changes)
{
    return half_plane(at, unit, mask, changes) | half_plane(at + 32 * unit, unit, mask, changes)
                                                     << 32;
}

AVX2 static void scan_avx2(const uint8_t *samples, size_t unit, size_t groups,
                           const struct pp_scan_masks *masks, const struct pp_scan_planes *planes)
{
    struct pp_scan_masks bits = *masks;
    struct pp_scan_planes out = *planes;

    for (size_t group = 0; group < groups; group++, samples += 64 * unit) {
        uint64_t clock = plane(samples, unit, bits.clock, false);
        uint64_t data = plane(samples, unit, bits.data, false);
        uint64_t others = plane(samples, unit, bits.others, true);

        out.clock[group] = clock;
        out.data[group] = data;
        out.others[group] = others;
    }
}
#endif

pp_scanner *pp_scan_best(size_t unit)
{
#ifdef __x86_64__
    if (unit <= 2 && __builtin_cpu_supports("avx2"))
        return scan_avx2;
#endif
    (void)unit;
    return pp_scan_portable;
}
