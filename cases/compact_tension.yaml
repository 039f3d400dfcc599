# A compact tension specimen tears stably, by Rousselier's porosity and a sharp crack.
# The inputs are from Ahmad's paper; the width, the hardening and the crack are stand-ins.
# The damage is local. With elements a third smaller the peak force is 3 % lower.
title: Compact tension
analysis:
  geometry: plane_strain
  duration: 3 ms  # `auto` would wait for the first yield at the tip to be quasi-static
mesh:
  specimen: compact_tension
  width: 25
  crack_length: 16.1
  element_size: 0.25
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 210 GPa
    poisson_ratio: 0.3
    hardening: {law: voce, yield_stress: 563, saturation_stress: 1050, rate: 3}
    rousselier: {initial_porosity: 0.0003, sigma1: 445, d: 2}
    failure: {critical: 0.02, action: crack, cohesive: {toughness: 50}}
boundaries:
  top: {displacement: {y: 2}}  # the pin; the other goes as far the other way
