# A notched steel rod with Rousselier's porous plasticity, and no crack.
# The inputs are from Ahmad's paper; the outline and the hardening are stand-ins.
title: Notched rod, Rousselier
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
boundaries:
  top: {displacement: {y: 0.9}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
