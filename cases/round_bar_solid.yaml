# The notched round bar as an eighth of the solid, in hexahedra.
# Its force is that of round_bar_von_mises.
title: Notched round bar, von Mises, solid
analysis:
  geometry: solid
mesh:
  specimen: round_bar
  length: 40
  diameter: 18
  notch_radius: 4
  notch_diameter: 10
  element_size: 0.5
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 69 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 589, offset: 1e-4, exponent: 0.216}
boundaries:
  top: {displacement: {y: 1.02}}  # half of the elongation, since half of the bar is meshed
output:
  probes: {centre: [0, 0]}
