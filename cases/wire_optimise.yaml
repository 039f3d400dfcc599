# Finds the die angles and reductions that damage a wire least, within limits on stress and heat.
# Run it with `cupcone optimise`. The last die takes the reduction that is left.
# The steel is a stand-in. The mesh is coarse, to rank quickly; run optimised.yaml with
# --set mesh.element_size=auto for the final values.
title: The best three dies from 5.5 to 3.9 mm
analysis:
  geometry: axisymmetric
mesh:
  specimen: wire
  diameter: 5.5
  element_size: 0.2
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: voce, yield_stress: 800, saturation_stress: 1235, rate: 42, slope: 370}
    lemaitre: {strength: 100, closure: 0.2, triaxiality_cutoff: -0.333, denominator: ko}
    failure: {critical: 0.05, action: none}
    thermal: {specific_heat: 470 J/(kg K), conductivity: 45 W/(m K)}
drawing:
  dies:
    - {reduction: 0.2, half_angle: 8}
    - {reduction: 0.2, half_angle: 8, entry_temperature: 30 °C}
    - {exit_diameter: 3.9, half_angle: 8, entry_temperature: 30 °C}
  friction: 0.05
  line_speed: 2 m/s
optimise:
  parameters:
    drawing.dies.*.half_angle: [3, 12]
    drawing.dies.*.reduction: [0.12, 0.28]
  minimise: damage_ratio
  limits:
    passes.*.stress_ratio: {max: 0.42}
    passes.*.surface_temperature: {max: 260 °C}
