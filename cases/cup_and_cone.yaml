# A whole smooth bar necks, cracks from its axis, and shears off in a cup and cone.
# The inputs are stand-ins for a structural steel.
# The damage is local. At size 0.07 the bar breaks 0.7 % sooner, and its lip is a little wider.
title: Cup and cone
analysis:
  geometry: axisymmetric
  mass_scaling: {added_mass: 50 %}
  stop_when_parted: true
mesh:
  specimen: round_bar
  length: 16
  diameter: 8
  imperfection: 0.01
  symmetry: false
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 200 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 900, offset: 0.002, exponent: 0.125}
    gtn:
      initial_porosity: 0.001
      nucleation: {fraction: 0.04, mean_strain: 0.3, deviation: 0.1}
      coalescence: {critical: 0.15, final: 0.25}
      shear: 3
    failure: {critical: 0.24}
boundaries:
  top: {displacement: {y: 2.8}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
