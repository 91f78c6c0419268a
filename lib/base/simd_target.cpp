// SPDX-License-Identifier: MIT

#include "base/simd_target.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/simd_target.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

namespace mrf::HWY_NAMESPACE {

/// Dispatched like the kernels, so it reports the target that they use.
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
