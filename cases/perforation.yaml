# Impact: a hard ball of 4 g hits a clamped steel plate at 400 m/s, and punches out a plug.
# The slope of `ball.displacement_y` at the end is the speed that it has left.
# The damage is local. With elements a third smaller the ball leaves 0.7 % slower, and the peak
# force is 15 % lower.
title: Perforation of a plate
analysis:
  geometry: axisymmetric
  duration: 50 us
mesh:
  specimen: cylinder
  diameter: 40
  height: 2
  element_size: 0.2
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: ludwik, yield_stress: 350, strength: 275, exponent: 0.36}
    johnson_cook: {melting_temperature: 1800 K, specific_heat: 450 J/(kg K), rate_factor: 0.022}
    fracture: {criterion: johnson_cook, d1: 0.1, d2: 0.8, d3: -1.5}
    failure: {}
boundaries:
  surface: {fixed: [x, y]}     # the rim
contact:
  ball: {shape: sphere, centre: [0, 7], radius: 5, mass: 4 g, initial_velocity: {y: -400 m/s}}
  fragments: {shape: surface}  # every face meets every other
