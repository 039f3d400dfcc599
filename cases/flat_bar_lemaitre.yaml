# The notched flat bar breaks by nonlocal Lemaitre damage.
# The inputs are A. Whelan's; the critical damage is a stand-in, taken from his round bar.
# On this mesh the fracture displacement is about 6 % above the converged answer; use 0.21.
title: Notched flat bar, nonlocal Lemaitre damage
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
    lemaitre: {strength: 0.5, exponent: 1}
    nonlocal: {length: 0.6325, configuration: current}
    failure: {critical: 0.55}
boundaries:
  top: {displacement: {y: 0.7}, fixed: [x, z]}  # half of the elongation
output:
  probes: {centre: [0, 0, 0]}
