lib_sources += files(
  'adjustments.cpp',
  'boundary_band.cpp',
  'colour_line.cpp',
  'combine.cpp',
  'edge_tiles.cpp',
  'guided_upsampling.cpp',
  'matting_network.cpp',
  'seed_matte.cpp',
  'soft_edge.cpp',
  'soften_seed.cpp',
)

foreach file, function : {'edge_weights': 'edgeWeights', 'seed_edge_weights': 'seedEdgeWeights'}
  lib_sources += custom_target(file,
    input: file + '.bin',
    output: file + '.cpp',
    command: [embed_weights, '@INPUT@', '@OUTPUT@', function],
  )
endforeach
