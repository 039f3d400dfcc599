# A sharp crack cuts a notched rod from its axis, where Rousselier's porosity is highest.
# The inputs are from Ahmad's paper; the outline, hardening and crack are stand-ins.
# The damage is local. With elements a third smaller the fracture displacement moves by 0.5 %.
title: Notched rod, Rousselier, with a crack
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
  steel:
    density: 7800 kg/m^3
    young_modulus: 198 GPa
    poisson_ratio: 0.3
    hardening: {law: voce, yield_stress: 550, saturation_stress: 1050, rate: 3}
    rousselier: {initial_porosity: 0.0005, sigma1: 490, d: 2}
    failure: {critical: 0.02, action: crack, cohesive: {toughness: 50}}
boundaries:
  top: {displacement: {y: 1.2}}  # half of the elongation
output:
  probes: {centre: [0, 0], root: [4.99, 0.25]}
