# A solid flat bar with two edge notches, and no damage.
# The inputs are A. Whelan's.
title: Notched flat bar, von Mises
analysis:
  geometry: solid
mesh:
  specimen: flat_bar
  length: 152.4
  width: 25.4
  thickness: 2.37
  notch_radius: 4.06
  notch_width: 17.28
  element_size: 0.6
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 68.8 GPa
    poisson_ratio: 0.33
    hardening: {law: linear, yield_stress: 320, slope: 688}
boundaries:
  top: {displacement: {y: 1.2}, fixed: [x, z]}  # half of the elongation
output:
  probes: {centre: [0, 0, 0]}
