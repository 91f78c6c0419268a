// SPDX-License-Identifier: MIT

#include "base/simd_target.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/simd_target.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

namespace mrf::HWY_NAMESPACE {

/// Is dispatched as the kernels are, so it tells which of them run.
const char *targetName()
{
    return hwy::TargetName(HWY_TARGET);
}

} // namespace mrf::HWY_NAMESPACE

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(targetName);

const char *vectorTarget()
{
    return HWY_DYNAMIC_DISPATCH(targetName)();
}

} // namespace mrf
#endif
