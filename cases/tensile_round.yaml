# The round bar of ASTM E8, pulled until it breaks, with the results that a lab reports.
# Give a diameter for a smaller bar, or the preset astm_e8m or iso_6892.
title: A standard round tensile bar
analysis:
  geometry: axisymmetric
  stop_when_parted: true
mesh:
  specimen: round_bar
  preset: astm_e8
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 950 MPa, offset: 0.008, exponent: 0.14}
    fracture: {criterion: rice_tracey, constant: 1.6}
    failure: {action: delete}
boundaries:
  top: {displacement: {y: 9}}  # half of the stroke
