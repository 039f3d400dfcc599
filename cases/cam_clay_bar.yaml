# A slender bar with Cam-Clay plasticity and an AT1 crack of finite width.
title: Cam-Clay bar
analysis:
  geometry: axisymmetric
  kinematics: small
mesh:
  specimen: round_bar
  length: 1
  diameter: 0.1
  imperfection: 0.002
  imperfection_length: 0.2
  element_size: 0.005
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 210 GPa
    poisson_ratio: 0.3
    hardening: {law: linear, yield_stress: 730, slope: 500}
    cam_clay: {m: 0.5}
    phase_field: {functional: at1, toughness: 10, length: 0.15}
boundaries:
  top: {displacement: {y: 0.015}, fixed: [x]}  # half of the elongation
output:
  probes: {centre: [0, 0]}
