# A copper bar hits a wall, hardens with the strain rate and softens as it heats.
# The constants are Johnson and Cook's for OFHC copper.
title: Taylor bar, Johnson-Cook
analysis:
  geometry: axisymmetric
  duration: 80 us
mesh:
  specimen: cylinder
  diameter: 7.6
  height: 25.4
  element_size: 0.25
materials:
  copper:
    density: 8960 kg/m^3
    young_modulus: 124 GPa
    poisson_ratio: 0.34
    hardening: {law: ludwik, yield_stress: 90, strength: 292, exponent: 0.31}
    johnson_cook:
      rate_factor: 0.025
      thermal_exponent: 1.09
      melting_temperature: 1356 K
      specific_heat: 383 J/(kg K)
      d1: 0.54
      d2: 4.89
      d3: -3.03
      d4: 0.014
      d5: 1.12
    failure: {critical: 1}
boundaries:
  bottom: {fixed: [y]}
initial_velocity: {all: {y: -190 m/s}}
output:
  probes: {foot: [0, 0]}
