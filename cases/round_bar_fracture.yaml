# The notched round bar cracks from its axis and breaks in two. Start here.
# The inputs are A. Whelan's.
# It breaks at 0.633, where finer meshes give 0.627. A slower run on this mesh gives 0.654.
title: Notched round bar, pulled to separation
analysis:
  geometry: axisymmetric
  mass_scaling: {added_mass: 20 %}  # to the smallest elements, for a longer time step
  stop_when_parted: true
mesh:
  specimen: round_bar
  length: 40
  diameter: 18
  notch_radius: 4
  notch_diameter: 10
  element_size: 0.25
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 69 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 589, offset: 1e-4, exponent: 0.216}
    lemaitre: {strength: 1.1, exponent: 1}
    nonlocal: {length: 0.6325, configuration: current}
    failure: {critical: 0.55, action: delete}
boundaries:
  top: {displacement: {y: 0.8}}  # half of the elongation, since half of the bar is meshed
output:
  probes: {centre: [0, 0]}
