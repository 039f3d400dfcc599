# The plane-strain bar with a phase field in place of gradient damage.
# The hardening is from Azinpour's paper; the outline and the phase field's inputs are stand-ins.
# On this mesh the fracture displacement is about 5 % above the converged answer.
title: Plane-strain bar, phase field
analysis:
  geometry: plane_strain
  stop_at_force_fraction: 0.2
mesh:
  specimen: flat_bar
  length: 8
  width: 4
  notch_radius: 1
  notch_width: 2
  element_size: 0.0625
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 210 GPa
    poisson_ratio: 0.3
    hardening: {law: ludwik, yield_stress: 700, strength: 300, exponent: 0.3}
    phase_field: {functional: at2, toughness: 60, length: 0.15, plastic_threshold: 50}
boundaries:
  top: {displacement: {y: 0.2}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
