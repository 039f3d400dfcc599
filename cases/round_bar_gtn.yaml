# The notched round bar with GTN porosity, pulled to separation.
# The inputs are A. Whelan's; the porosity at which elements are deleted is a stand-in.
# The damage is local, so the fracture does not converge: at half the size it comes 9 % sooner.
title: Notched round bar, GTN
analysis:
  geometry: axisymmetric
mesh:
  specimen: round_bar
  length: 40
  diameter: 18
  notch_radius: 4
  notch_diameter: 10
  element_size: 0.25
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 69 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 589, offset: 1e-4, exponent: 0.216}
    gtn:
      initial_porosity: 0.002
      q1: 1.5
      q2: 1
      nucleation: {fraction: 0.2, mean_strain: 0.15, deviation: 0.08}
    failure: {critical: 0.4, action: delete}
boundaries:
  top: {displacement: {y: 1}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
