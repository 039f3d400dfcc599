# Gradient damage makes a plane-strain bar's fracture independent of the mesh.
# Remove `nonlocal` to see it depend on element_size. The material is from Azinpour's paper; the
# outline is a stand-in.
# On this mesh the fracture displacement is about 3 % above the converged answer.
title: Plane-strain bar, gradient damage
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
    lemaitre: {strength: 3, exponent: 1}
    nonlocal: {length: 0.15}
boundaries:
  top: {displacement: {y: 0.2}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
