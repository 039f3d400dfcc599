# The notched round bar with failed elements weakened, not deleted.
# This is A. Whelan's effective nonlocal damage: the force drops abruptly.
# On this mesh the fracture displacement is about 2 % above the converged answer.
title: Notched round bar, effective nonlocal damage
analysis:
  geometry: axisymmetric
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
    failure: {critical: 0.55, action: weaken}
boundaries:
  top: {displacement: {y: 0.8}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
