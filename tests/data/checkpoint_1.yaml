# The case of checkpoint_1.bin.gz, which holds contact, drawing, diffusion and damage.
analysis: {geometry: axisymmetric}
mesh: {specimen: wire, diameter: 13, element_size: 2.2}
materials:
  steel:
    density: 7.8e-9
    young_modulus: 200000
    poisson_ratio: 0.3
    hardening: {law: linear, yield_stress: 1000, slope: 500}
    lemaitre: {strength: 15, closure: 0.2}
    nonlocal: {length: 2.5}
    failure: {critical: 0.5}
  carbide: {density: 1.5e-8, young_modulus: 600000, poisson_ratio: 0.22}
drawing: {dies: [{reduction: 0.2, half_angle: 8, material: carbide}], friction: 0.05}
output: {frames: 0, rows: 20}
