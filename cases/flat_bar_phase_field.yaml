# The notched flat bar breaks by a ductile phase field.
# The inputs are those of M. Borden and others, as A. Whelan gives them.
title: Notched flat bar, phase field
analysis:
  geometry: solid
  stop_at_force_fraction: 0.1
mesh:
  specimen: flat_bar
  length: 152.4
  width: 25.4
  thickness: 2.37
  notch_radius: 4.06
  notch_width: 17.28
  element_size: 0.3
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 68.8 GPa
    poisson_ratio: 0.33
    hardening: {law: linear, yield_stress: 320, slope: 688}
    phase_field:
      functional: at2
      toughness: 60
      length: 0.6452
      plastic_threshold: 10
      split: volumetric
boundaries:
  top: {displacement: {y: 0.45}, fixed: [x, z]}  # half of the elongation
output:
  probes: {centre: [0, 0, 0]}
