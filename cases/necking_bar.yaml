# A smooth steel bar necks under tension, to a plastic strain of about 2.
# The force peaks at 77.7 kN. The neck's radius is 6.298 plus `neck.displacement_x`.
title: Necking bar
analysis:
  geometry: axisymmetric
mesh:
  specimen: round_bar
  length: 53.334
  diameter: 12.826
  imperfection: 0.018          # a slight taper puts the neck at the middle
  element_size: 0.4
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 206.9 GPa
    poisson_ratio: 0.29
    hardening: {law: voce, yield_stress: 450, saturation_stress: 715, rate: 16.93, slope: 129.24}
boundaries:
  top: {displacement: {y: 7}}  # half of the elongation, since half of the bar is meshed
output:
  probes: {neck: [6.298, 0]}
