// Put this library in LD_PRELOAD to measure a program's AVX2 path on a machine with AVX-512.

#include <hwy/targets.h>

namespace {

[[gnu::constructor]] void DisableAvx512() { hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL); }

}  // namespace
