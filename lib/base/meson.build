lib_sources += files(
  'aligned_buffer.cpp',
  'cpu_quota.cpp',
  'module_directory.cpp',
  'simd_target.cpp',
  'slab.cpp',
  'thread_pool.cpp',
)
hwy_dep = dependency('libhwy')

# The kernels keep vectors in structs and use operators on them, which vectors of unknown
# length do not allow. SSSE3 is too old to be worth its build time.
unused_targets = ['HWY_SVE', 'HWY_SVE2', 'HWY_SVE_256', 'HWY_SVE2_128', 'HWY_RVV', 'HWY_SSSE3']
# Later releases add variants of AVX-512 and NEON, for instructions that the kernels do not use.
if hwy_dep.version().version_compare('> 1.0.3')
  foreach name : ['HWY_AVX3_DL', 'HWY_AVX3_ZEN4', 'HWY_AVX3_SPR', 'HWY_AVX10_2', 'HWY_NEON_BF16']
    if cpp.get_define(name, prefix: '#include <hwy/detect_targets.h>', dependencies: hwy_dep) != ''
      unused_targets += name
    endif
  endforeach
endif

lib_dependencies += [
  dependency('threads'),
  hwy_dep,
  declare_dependency(compile_args: '-DHWY_DISABLED_TARGETS=(@0@)'.format('|'.join(unused_targets))),
]
